"""The real gauge drivers and the watch on a simulated cell; and then the whole daemon on one."""

import errno
from itertools import pairwise

import pytest
from PIL import ImageChops

from device.daemon.health import doctor
from device.daemon.health.battery import BatteryWatch
from device.daemon.sampling.sampler import Sampler
from device.daemon.simulation import Simulation
from device.settings import parse_settings
from device.ui import screens
from drivers.battery import SOURCES, BatteryLevel
from drivers.simulated.battery import SimulatedIna219
from drivers.simulated.i2c import SimulatedRtc
from models.samples import InputError
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.device.modes import gallery

every_source = pytest.mark.parametrize("source", SOURCES)
ADDRESSES = {"max17048": 0x36, "ina219": 0x43}


def naming(source):
    return f'[battery]\nsource = "{source}"\n'


class Bench:
    """No sensor is read, so hours pass in a moment. The settings say auto unless given."""

    def __init__(self, source=None, percent=60, settings=""):
        self.parts = Simulation(parse_settings(settings), [still(1)])
        if source:
            self.parts.fit_battery(parse_settings(naming(source)).battery, percent)
        self.cell, self.bus, self.clock = self.parts.cell, self.parts.buses[1], self.parts.clock
        self.sampler = Sampler({}, None, self.clock, 200)
        self.watch = BatteryWatch(self.sampler, self.parts.hardware, self.parts.settings)
        self.levels, self.told, self._code = [], [], None

    def wait(self, seconds):
        """Or until it must shut down."""
        end_s = self.clock.now() + seconds
        while self.clock.now() < end_s and not self.watch.must_shut_down:
            self.sampler.gauge.poll()
            self.watch.step(self.clock.now())
            self.levels += [self.watch.level.percent] if self.watch.level else []
            code = self.watch.problem and self.watch.problem.code
            self.told += [code] if code and code != self._code else []
            self._code = code
            self.clock.sleep(1.01)
        return self


@every_source
def test_a_whole_discharge_warns_once_and_shuts_down_before_the_cut_off(source):
    bench = Bench(source, 100).wait(4)
    while not (bench.watch.must_shut_down or bench.cell.is_cut_off):
        bench.wait(7)
        assert bench.watch.level.percent == pytest.approx(bench.cell.percent, abs=7)
        assert bool(bench.told) == (bench.watch.level.percent <= 15)
        bench.cell.load_amps = 0.75 - bench.cell.load_amps  # 0.35 and 0.4 in turn
    assert bench.told == ["battery_low", "battery_flat"]
    assert 0.5 < bench.cell.percent < 4
    assert {a - b for a, b in pairwise(bench.levels)} == {0, 1}
    bench.clock.sleep(60)  # for Linux to stop
    assert not bench.cell.is_cut_off


def test_a_level_from_the_voltage_does_not_follow_the_load():
    bench = Bench("ina219", 40)
    bench.cell.capacity_ah, bench.cell.load_amps = 1000, 0.2
    bench.wait(60)
    bench.cell.load_amps = 0.6  # 72 mV, which is 30 points on this part of the curve
    bench.wait(300)
    assert max(bench.levels) - min(bench.levels) <= 5


@every_source
@pytest.mark.parametrize("at_s", [0, 60])
def test_one_bad_reading_changes_nothing(source, at_s):
    bench = Bench(source, 70).wait(at_s)
    bench.cell.capacity_ah, bench.cell.ohms = 1000, 2.5
    bench.wait(5 if at_s else 1)
    bench.cell.ohms = 0.18
    bench.wait(120)
    assert (bench.told, min(bench.levels) >= 69) == ([], True)


@every_source
def test_a_flat_cell_on_a_charger_keeps_running(source):
    bench = Bench(source, -1)
    bench.cell.charger_amps = 0.1
    bench.wait(3600)
    assert "battery_flat" not in bench.told
    assert (bench.watch.problem, bench.watch.level.charging) == (None, True)
    assert bench.levels[-1] > bench.levels[0]


def test_so_does_one_whose_shunt_is_wired_the_other_way():
    bench = Bench("ina219", -1)
    bench.bus.parts[0x43].shunt_ohms *= -1
    bench.cell.charger_amps = 0.3
    assert "battery_flat" not in bench.wait(600).told


@every_source
def test_a_cell_that_is_flat_at_the_start_shuts_down(source):
    bench = Bench(source, 0).wait(45)
    assert (bench.watch.must_shut_down, bench.cell.is_cut_off) == (True, False)


@every_source
def test_a_charger_calls_off_the_shutdown(source):
    bench = Bench(source, 2)
    while "battery_flat" not in bench.told:
        bench.wait(1)
    bench.cell.charger_amps = 0.5
    bench.wait(120)
    assert (bench.watch.must_shut_down, bench.watch.problem) == (False, None)


@every_source
def test_a_cell_that_is_taken_out_is_no_flat_one(source):
    bench = Bench(source).wait(10)
    bench.cell.present = False
    bench.wait(300)
    assert (bench.told, bench.watch.level) == (["battery_unknown"], None)
    assert "battery's plug" in bench.watch.problem.advice
    bench.cell.present = True
    assert (bench.wait(20).watch.problem, bench.watch.level.percent > 50) == (None, True)


def test_a_loose_wire_does_not_repeat_the_warning():
    bench = Bench("max17048", 14).wait(10)
    bench.bus.fail(0x36, errno.EREMOTEIO, 20, 120)
    assert bench.wait(200).told == ["battery_low"]


def test_the_shunt_settings_give_the_same_level_on_another_board():
    settings = "[battery]\nshunt_milliohms = 100\nshunt_reversed = true"
    usual, other = Bench("ina219"), Bench("ina219", settings=settings)
    other.bus.parts[0x43].shunt_ohms = -0.1
    assert other.wait(5).watch.level == usual.wait(5).watch.level


def test_a_shunt_ten_times_the_setting_still_warns_and_shuts_down():
    bench = Bench("ina219", 25)
    bench.bus.parts[0x43].shunt_ohms = 0.1
    assert bench.wait(3600).told == ["battery_low", "battery_flat"]


@pytest.mark.parametrize("source", ADDRESSES)
def test_a_foreign_chip_is_neither_believed_nor_written_to(source):
    for settings, told in [("", []), (naming(source), ["battery_unknown"])]:
        bench = Bench(settings=settings)
        chip = bench.bus.parts[ADDRESSES[source]] = SimulatedRtc()
        bench.wait(200)
        assert (bench.told, bench.levels, chip.writes) == (told, [], [])
    assert f"is no {source.upper()}" in bench.watch.problem.advice


def test_auto_passes_over_an_ina219_that_measures_something_else():
    bench = Bench("max17048")
    bench.cell.load_amps, bench.cell.ohms = -1.0, 4.0  # it reads as two cells
    bench.bus.parts[0x43] = SimulatedIna219(bench.bus.parts.pop(0x36).cell)
    assert (bench.wait(200).told, bench.levels) == ([], [])


@pytest.mark.parametrize(("source", "most"), [(None, 2), ("max17048", 36), ("ina219", 24)])
def test_transfers_a_minute(source, most):
    bench, transfers = Bench(source).wait(10), []
    bench.bus.before_transfer = lambda *transfer: transfers.append(transfer)
    bench.wait(600)
    assert 0 < len(transfers) <= 10 * most
    assert not source or bench.bus.parts[ADDRESSES[source]].writes == []


def test_a_gauge_that_times_out_is_seldom_tried():
    bench = Bench("max17048").wait(10)
    bench.bus.fail(0x36, errno.ETIMEDOUT, 0, 1000)
    transfers = []
    bench.bus.before_transfer = lambda *transfer: transfers.append(transfer)
    bench.wait(300)
    assert len(transfers) == 5


def test_a_gauge_cannot_share_an_address():
    with pytest.raises(InputError, match="the battery's gauge are both 0x36 on bus 1"):
        parse_settings(naming("max17048") + "[display]\naddress = 0x36")
    with pytest.raises(InputError, match="from 0x40 to 0x4f, not 0x86; try 0x43"):
        parse_settings("[battery]\nina219_address = 0x86")


def worn_with(tmp_path, motion, percent):
    return Worn(
        tmp_path, motion, prepare=lambda parts: parts.fit_battery(parts.settings.battery, percent)
    )


def test_the_home_screen_shows_the_level_and_the_warning_passes(tmp_path):
    worn = worn_with(tmp_path, still(100), 15).until(3)
    assert worn.words == ("Warning", "Battery is low", "Charge it soon")
    assert worn.until(20).daemon.state().urgent_problem == "Battery is low"
    assert worn.until(70).daemon.state().urgent_problem == ""
    screen, *words = worn.daemon.ui.view
    assert worn.shows(screens.with_battery(screen(*words), worn.daemon.state().battery))
    assert not worn.shows(screen(*words))
    assert ([event["code"] for event in worn.of_type("warning")], worn.lost) == (["battery_low"], 0)


def test_a_flat_cell_ends_the_practice_cleanly(tmp_path):
    worn = worn_with(tmp_path, Practice(seed=1).rest(2).throw().rest(60).record(200), 1)
    while not worn.daemon.stopping and worn.clock.now() < 60:
        worn.step()
    assert not worn.parts.powered
    assert worn.shows(screens.flat_battery())
    worn.close()
    assert list(worn.warnings()) == [("battery", "battery_low"), ("battery", "battery_flat")]
    assert [summary["throws"] for summary in worn.of_type("summary")] == [1]


@pytest.mark.parametrize(
    ("settings", "percent", "status", "text"),
    [
        ("", 62, "ok", "62 %"),
        ("", 9, "warning", "9 %. Charge it soon"),
        ("", None, "ok", "No gauge was found"),
        (naming("ina219"), None, "failed", "No INA219 answers at 0x43 on I2C bus 1"),
        (naming("power_supply"), None, "failed", "Linux lists no battery"),
    ],
)
def test_doctor_reports_the_battery(settings, percent, status, text):
    parts = Simulation(parse_settings(settings), [still(10)], battery_percent=percent)
    findings = {f.part: f for f in doctor.check_parts(parts.settings, parts.hardware)}
    assert findings["Battery"].status == status
    assert text in findings["Battery"].text


def test_doctor_reads_the_under_voltage_flag_of_the_pi_alone(tmp_path):
    def flag(folder, name, value):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / "name").write_text(f"{name}\n")
        (tmp_path / folder / "in0_lcrit_alarm").write_text(f"{value}\n")
        return doctor.check_under_voltage(tmp_path)

    assert flag("hwmon0", "ina226", 1) is None
    assert flag("hwmon1", "rpi_volt", 0).status == "ok"
    assert flag("hwmon1", "rpi_volt", 1).status == "failed"


def test_the_level_covers_nothing_on_any_screen():
    for screen in gallery.every_screen():
        marked = screens.with_battery(screen, BatteryLevel(100, False))
        if added := ImageChops.logical_xor(screen, marked).getbbox():
            assert screen.crop(added).getbbox() is None
