"""What goes wrong on real rigs, through the whole daemon. The drivers' tests have the detail."""

import errno
import json

import numpy as np
import pytest

from device import modes
from device.daemon.health import diagnosis
from device.daemon.sampling.aligner import Aligner
from device.daemon.sampling.sampler import Sampler
from device.daemon.simulation import Simulation
from device.modes.coach import screens as coach_screens
from device.settings import parse_settings
from device.store.dates import HostClock
from device.ui import screens
from drivers.simulated.i2c import SimulatedRtc
from drivers.simulated.imu import SimulatedIcm20649, SimulatedMpu6050
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still, without_gpio
from tests.helpers import statuses

PRACTICE = Practice(3).throw().throw("elbow_not_high_enough").throw()
MOTION = PRACTICE.record()
RELEASES_T = [row["t"] for row in PRACTICE.truth]
FAULTS = [[], ["elbow_not_high_enough"], []]


def faults(worn):
    return [throw["faults"] for throw in worn.of_type("throw")]


@pytest.mark.parametrize("code", [errno.EREMOTEIO, errno.EIO, errno.ETIMEDOUT])
@pytest.mark.parametrize("seconds", [0.1, 2.0])
def test_a_loose_wire_leaves_a_gap_and_unknown_steps(tmp_path, code, seconds):
    worn = Worn(tmp_path, MOTION)
    worn.bus.fail(0x68, code, RELEASES_T[0] + 0.1, RELEASES_T[0] + 0.1 + seconds)
    first, *rest = worn.to_the_end().of_type("throw")
    gap = next(gap for gap in worn.of_type("gap") if gap["sensor"] == "forearm")
    assert gap["t"] < RELEASES_T[0] + 0.2 < gap["end_t"]
    assert gap["lost"] == pytest.approx((gap["end_t"] - gap["t"]) * 200, abs=5)
    assert statuses(first)[5] == "unknown"
    assert [throw["faults"] for throw in rest] == FAULTS[1:]


def test_a_flapping_wire_does_not_flood_the_history(tmp_path):
    worn = Worn(tmp_path, still(100))
    for start_s in np.arange(2, 95, 0.7):
        worn.bus.fail(0x68, errno.EREMOTEIO, start_s, start_s + 0.2)
    assert 1 <= len(worn.to_the_end().events) <= 3
    assert sum(gap["lost"] for gap in worn.of_type("gap")) == worn.lost


@pytest.mark.parametrize(("address", "name"), [(0x68, "Forearm"), (0x69, "Upper arm")])
def test_a_sensor_that_is_gone_is_named_and_counting_goes_on(tmp_path, address, name):
    worn = Worn(tmp_path, PRACTICE.batches())
    worn.bus.fail(address, errno.EREMOTEIO, 1.0, np.inf)
    worn.until(PRACTICE.duration_s + 10)
    assert worn.shows(screens.message("", f"{name} sensor lost", "Check the wires", "3"))
    assert [throw["t"] for throw in worn.of_type("throw")] == pytest.approx(RELEASES_T, abs=0.25)


@pytest.mark.parametrize("chip_id", [0x70, 0x72, 0x98])
def test_a_clone_streams_beside_a_genuine_part(tmp_path, chip_id):
    def fit_clone(parts):
        motion = parts.playback.motion("upperarm")
        parts.buses[1].parts[0x69] = SimulatedMpu6050(parts.clock, motion, 0.01, chip_id)

    worn = Worn(tmp_path, MOTION, prepare=fit_clone).to_the_end()
    assert (faults(worn), worn.lost) == (FAULTS, 0)
    assert f"0x{chip_id:02X}" in worn.warnings()["upperarm_chip", "sensor_clone"]["text"]


def test_an_icm20649_and_a_third_sensor_work_too(tmp_path):
    def fit_icm(parts):
        motion = parts.playback.motion("forearm")
        parts.buses[1].parts[0x68] = SimulatedIcm20649(parts.clock, motion, -0.022)

    motion = PRACTICE.record(segments=("forearm", "upperarm", "trunk"))
    worn = Worn(tmp_path, motion, "sensors.trunk.enabled = true", prepare=fit_icm).to_the_end()
    assert (faults(worn), worn.lost, worn.warnings()) == (FAULTS, 0, {})
    assert worn.daemon.sampler.bus_hz.keys() == {1, 3}


def test_a_stall_of_the_host_is_counted(tmp_path):
    worn = Worn(tmp_path, MOTION).until(RELEASES_T[0] + 2.5)
    worn.clock.sleep(0.6)
    assert faults(worn.to_the_end()) == FAULTS
    assert {gap["sensor"] for gap in worn.of_type("gap") if gap["lost"] >= 120} == {
        "forearm", "upperarm",
    }  # fmt: skip


def test_a_brown_out_is_over_before_the_next_throw(tmp_path):
    worn = Worn(tmp_path, MOTION).until(RELEASES_T[0] + 1.5)
    worn.parts.imus["upperarm"].lose_power()
    assert faults(worn.to_the_end()) == FAULTS
    (gap,) = worn.of_type("gap")
    assert (gap["sensor"], gap["end_t"] - gap["t"] < 1.0) == ("upperarm", True)


def test_clocks_two_percent_apart_still_agree_after_30_minutes():
    parts = Simulation(parse_settings(""), [still(1)])
    tap_t = 1800.0123

    def tapped(t):
        return np.outer(1 + 8 * np.exp(-(((t - tap_t) / 0.01) ** 2)), np.eye(6)[0])

    for address, error in ((0x68, 0.01), (0x69, -0.01)):
        parts.buses[1].parts[address] = SimulatedMpu6050(parts.clock, tapped, error)
    sampler = Sampler(parts.hardware.imus(parts.settings), None, parts.clock, 200)
    while parts.clock.now() < tap_t - 1:
        sampler.step()
    aligner, moment, weight = Aligner(["forearm", "upperarm"]), 0.0, 0.0
    while parts.clock.now() < tap_t + 1:
        batch = aligner.feed(sampler.step())
        taps = np.array([readings[:, 0] - 1 for readings in batch.readings.values()])
        moment, weight = moment + taps @ batch.t, weight + taps.sum(axis=1)
    assert moment / weight == pytest.approx([tap_t, tap_t], abs=0.001)


@pytest.mark.parametrize(("speed_hz", "rate_hz"), [(100_000, 125), (62_500, 100)])
def test_a_slow_bus_lowers_the_rate_and_loses_nothing(tmp_path, speed_hz, rate_hz):
    worn = Worn(tmp_path, MOTION)
    worn.bus.speed_hz = speed_hz
    assert (faults(worn.to_the_end()), worn.lost) == (FAULTS, 0)
    assert worn.daemon.sampler.rate_hz == rate_hz
    assert diagnosis.FAST_BUS_LINE in worn.warnings()["bus", "slow_bus"]["text"]


def test_a_battery_boards_clock_is_named_and_left_alone(tmp_path):
    worn = Worn(tmp_path, still(8))
    rtc = worn.bus.parts[0x68] = SimulatedRtc()
    assert "PiSugar" in worn.to_the_end().warnings()["forearm", "address_clash"]["text"]
    assert rtc.writes == []


def test_coaching_goes_on_without_the_screen_and_it_is_set_up_when_it_returns(tmp_path):
    worn = Worn(tmp_path, MOTION)
    worn.bus.fail(0x3C, errno.EREMOTEIO, -1.0, RELEASES_T[1] + 0.5)
    worn.until(RELEASES_T[1] + 3.5)
    assert worn.shows(coach_screens.verdict(worn.of_type("throw")[-1], 2))
    assert (faults(worn.to_the_end()), worn.lost) == (FAULTS, 0)
    assert ("display", "display_lost") in worn.warnings()


@pytest.mark.parametrize("settings", ['display.chip = "sh1106"', 'display.interface = "spi"'])
def test_other_panels_are_a_setting(tmp_path, settings):
    worn = Worn(tmp_path, MOTION, settings).until(RELEASES_T[0] + 1.5)
    assert worn.shows(coach_screens.verdict(worn.of_type("throw")[0], 1))


def test_coaching_goes_on_without_gpio(tmp_path):
    worn = Worn(tmp_path, MOTION, prepare=without_gpio).to_the_end()
    assert faults(worn) == FAULTS
    assert "can not open gpiochip" in worn.warnings()["gpio", "no_gpio"]["text"]


def test_a_clipped_throw_is_flagged_and_the_next_is_measured_right(tmp_path):
    throws = Worn(tmp_path, MOTION).to_the_end().of_type("throw")
    assert "arm speed beyond the sensor's limit" in modes.lines(throws[0])[-1]
    for throw, truth in zip(throws, PRACTICE.truth, strict=True):
        assert throw["clipped"]
        assert throw["angles"]["stride_elevation"] == pytest.approx(
            truth["stride_elevation"], abs=6
        )


def test_coaching_goes_on_with_a_warning_while_the_card_is_full(tmp_path, armcoach):
    worn = Worn(tmp_path, MOTION).until(RELEASES_T[0] + 2)
    db = worn.journal._store.db
    db.execute("CREATE TABLE filler (bytes)")
    db.execute("PRAGMA max_page_count = 1")
    db.execute("CREATE TEMP TRIGGER t BEFORE INSERT ON events BEGIN"
               " INSERT INTO filler VALUES (zeroblob(99999)); END")  # fmt: skip
    worn.until(RELEASES_T[2] + 1.5)
    assert faults(worn) == FAULTS
    assert "disk is full" in worn.warnings()["history", "not_saved"]["text"]

    def stored():
        lines = armcoach("history", "--data-dir", tmp_path, "--json").out.splitlines()
        return [json.loads(line) for line in lines]

    assert stored() == worn.events[:1]
    db.execute("DROP TRIGGER t")
    db.execute("PRAGMA max_page_count = 100000")
    worn.wait(6)
    assert (stored(), worn.daemon.health.problems) == (worn.events, {})


def test_a_damaged_history_is_set_aside_and_coaching_goes_on(tmp_path):
    (tmp_path / "history.db").write_bytes(b"not a database" * 500)
    worn = Worn(tmp_path, MOTION).to_the_end()
    assert faults(worn) == FAULTS
    assert "history.damaged-1.db" in worn.warnings()["old_history", "history_damaged"]["text"]
    assert (tmp_path / "history.damaged-1.db").read_bytes() == b"not a database" * 500


def test_a_date_that_jumps_back_changes_no_order(tmp_path):
    unix_s = [1_800_000_000.0]
    host = HostClock("boot", lambda: 0.0, lambda: unix_s[0], lambda: True)
    worn = Worn(tmp_path, MOTION, host=host).until(RELEASES_T[0] + 2)
    unix_s[0] -= 86400 * 30
    assert faults(worn.to_the_end()) == FAULTS
    assert [event["seq"] for event in worn.events] == [1, 2, 3]
