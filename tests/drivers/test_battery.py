"""The gauges' drivers on literal registers and files, which owe nothing to the simulated twins."""

import pytest

from drivers.battery import BatteryConfig, NoCellError, Reading, WrongChipError
from drivers.battery.ina219 import Ina219
from drivers.battery.max17048 import Max17048
from drivers.battery.power_supply import PowerSupply, read_supplies
from drivers.simulated.clock import SimulatedClock
from drivers.simulated.i2c import SimulatedBus


class Words(dict):
    def read(self, register, count):
        return self[register].to_bytes(count, "big")


def bus_with(address, words):
    bus = SimulatedBus(SimulatedClock(0.0, 0.0))
    bus.parts[address] = Words(words)
    return bus


def test_a_max17048s_registers():
    bus = bus_with(0x36, {0x02: 0xC800, 0x04: 0x4B80, 0x08: 0x0011, 0x16: 0xFF60})
    assert Max17048(bus).read() == (75.5, pytest.approx(4.0), False, True)
    bus.parts[0x36].update({0x04: 0x6600, 0x16: 0x00A0})
    assert Max17048(bus).read() == (100, pytest.approx(4.0), True, False)


def test_an_ina219s_registers():
    # 3.86 V, and 3 mV out of the cell: 0.3 A, which takes 60 mV off its voltage at rest.
    bus = bus_with(0x43, {0x00: 0x399F, 0x01: 0xFED4, 0x02: 0x1E2A})
    reading = Ina219(bus, BatteryConfig()).read()
    assert reading == (pytest.approx(70), pytest.approx(3.86), False, True)


def test_an_ina219_that_is_set_up_otherwise_must_be_named_and_running():
    bus = bus_with(0x43, {0x00: 0x1FFF})
    Ina219(bus, BatteryConfig("ina219"))
    with pytest.raises(WrongChipError):
        Ina219(bus, BatteryConfig("auto"))
    with pytest.raises(WrongChipError):  # powered down, it would give one reading for ever
        Ina219(bus_with(0x43, {0x00: 0x3998}), BatteryConfig("ina219"))


@pytest.fixture
def linux(tmp_path):
    supply = PowerSupply(lambda: read_supplies(tmp_path))

    def read(**supplies):
        for name, properties in supplies.items():
            (tmp_path / name).mkdir(exist_ok=True)
            lines = [f"POWER_SUPPLY_{pair}\n" for pair in properties.split(",")]
            (tmp_path / name / "uevent").write_text("".join(lines))
        return supply.read()

    return read


def test_a_keyboards_battery_is_not_the_devices(linux):
    with pytest.raises(OSError, match="no battery"):
        linux(a_keyboard="TYPE=Battery,SCOPE=Device,STATUS=Discharging,CAPACITY=1")
    two_cells = "TYPE=Battery,STATUS=Discharging,CAPACITY=80,VOLTAGE_NOW=7900000"
    assert linux(pack=two_cells) == Reading(80, None, False, True)


def test_a_battery_of_unknown_status_drains_only_if_it_falls_with_no_charger(linux):
    assert not linux(cell="TYPE=Battery,STATUS=Unknown,CAPACITY=3").draining
    assert linux(cell="TYPE=Battery,STATUS=Unknown,CAPACITY=2").draining
    assert not linux(mains="TYPE=Mains,ONLINE=1").draining


def test_an_absent_battery_or_a_garbled_level_is_no_reading(linux):
    with pytest.raises(NoCellError):
        linux(cell="TYPE=Battery,PRESENT=0,STATUS=Discharging,CAPACITY=0")
    with pytest.raises(OSError, match="not a number"):
        linux(cell="TYPE=Battery,CAPACITY=")
