import json

import pytest

from device.daemon.health import diagnosis, doctor
from device.daemon.simulation import Simulation
from device.settings import parse_settings
from device.ui import screens
from drivers.simulated.i2c import SimulatedRtc
from drivers.simulated.imu import SimulatedMpu6050, hanging
from tests.device.daemon.worn import still, without_gpio


def test_a_recording_is_judged_like_its_source(armcoach, practice_file, tmp_path):
    out = tmp_path / "out.csv.gz"
    result = armcoach("record", "-o", out, "--simulate", practice_file, "--speed", 0)
    assert "200 Hz, 0 samples lost" in result.out
    lines = armcoach("analyze", out, "--json").out.splitlines()
    assert [json.loads(line).get("faults") for line in lines] == [
        [],
        ["elbow_not_high_enough"],
        [],
        [],
        None,
    ]
    again = armcoach("record", "-o", out, "--simulate")
    assert (again.status, "never replaced" in again.err) == (2, True)


def test_record_stops_after_the_seconds_given(armcoach, tmp_path):
    armcoach("record", "-o", tmp_path / "r.csv", "--simulate", "--speed", 0, "--seconds", 2)
    assert len((tmp_path / "r.csv").read_text().splitlines()) == pytest.approx(410, abs=12)


def test_doctor_passes_sound_parts_and_repairs_a_history_only_when_asked(armcoach, tmp_path):
    doctor = ("doctor", "--simulate", "--speed", 0, "--data-dir", tmp_path)
    result = armcoach(*doctor)
    assert (result.status, "200.8 Hz measured" in result.out) == (0, True)
    (tmp_path / "history.db").write_text("rubbish" * 999)
    result = armcoach(*doctor)
    assert (result.status, "FAILED  History" in result.out) == (1, True)
    assert armcoach(*doctor, "--repair").status == 0
    assert (tmp_path / "history.damaged-1.db").read_text() == "rubbish" * 999


def plug(address, part):
    return lambda parts: parts.buses[1].parts.update({address: part(parts.clock)})


@pytest.mark.parametrize(
    ("spoil", "part", "advice"),
    [
        (lambda p: p.buses[1].parts.pop(0x69), "Upper arm sensor", "AD0 goes to 3.3 V"),
        (plug(0x68, lambda _: SimulatedRtc()), "Forearm sensor", "PiSugar 3"),
        (
            plug(0x68, lambda c: SimulatedMpu6050(c, hanging, 0.1)),
            "Forearm sensor",
            "clock is faulty",
        ),
        (
            plug(0x68, lambda c: SimulatedMpu6050(c, lambda t: 2 * hanging(t))),
            "Forearm sensor",
            "reads 1 g",
        ),
        (lambda p: p.buses[1].fail(0x68, 121, 1.0, 1.2), "Forearm sensor", "loose wire"),
        (lambda p: setattr(p.buses[1], "speed_hz", 100_000), "Bus speed", diagnosis.FAST_BUS_LINE),
        (lambda p: p.buses[1].parts.pop(0x3C), "Screen", "0x3d"),
        (lambda p: p.gpio.press(27, 99), "Button SELECT", "reads as pressed"),
        (without_gpio, "Buttons", "rpi-lgpio"),
    ],
)
def test_doctor_names_the_one_part_that_failed_and_what_to_do(spoil, part, advice):
    parts = Simulation(parse_settings(""), [still(10)])
    spoil(parts)
    (failed,) = [
        f for f in doctor.check_parts(parts.settings, parts.hardware) if f.status == "failed"
    ]
    assert failed.part == part
    assert advice in failed.text


def test_doctor_leaves_the_test_card_on_the_panel():
    parts = Simulation(parse_settings('display.chip = "sh1106"'), [still(10)])
    findings = {f.part: f.text for f in doctor.check_parts(parts.settings, parts.hardware)}
    assert parts.oled.image.tobytes() == screens.test_card("sh1106").tobytes()
    assert 'set display.chip = "ssd1306"' in findings["Screen"]


def test_doctor_blames_a_shorted_data_line_for_every_part_on_it():
    parts = Simulation(parse_settings(""), [still(10)])
    parts.buses[1].sda_is_low = True
    findings = list(doctor.check_parts(parts.settings, parts.hardware))
    failed = {f.part: f.text for f in findings if f.status == "failed"}
    assert failed.keys() == {"Forearm sensor", "Upper arm sensor", "Screen"}
    assert all("SDA of I2C bus 1 is held low" in text for text in failed.values())
    assert "Bus speed" not in [f.part for f in findings]


def with_trunk_on(bus):
    settings = parse_settings(f"[sensors.trunk]\nenabled = true\nbus = {bus}")
    return Simulation(settings, [still(10, ("forearm", "upperarm", "trunk"))])


@pytest.mark.parametrize(("bus", "costs"), [(3, ["22%"]), (0, [])])
def test_doctor_states_the_cost_of_a_software_bus_only(bus, costs):
    parts = with_trunk_on(bus)
    parts.buses[bus].speed_hz = 100_000
    findings = doctor.check_parts(parts.settings, parts.hardware)
    assert [f.text.split()[4] for f in findings if f.status != "ok"] == costs


@pytest.mark.parametrize(("bus", "line"), [(3, "i2c_gpio_delay_us=1"), (0, "dtparam=i2c_vc=on")])
def test_doctor_gives_the_line_that_makes_a_missing_bus(bus, line):
    parts = with_trunk_on(bus)
    del parts.buses[bus]
    findings = doctor.check_parts(parts.settings, parts.hardware)
    (failed,) = (f for f in findings if f.status == "failed")
    assert line in failed.text
