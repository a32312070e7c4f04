"""The MAX17048 fuel gauge. It models the cell itself, and needs no setting up."""

from drivers.battery import Reading, Trend, WrongChipError, check_cell
from drivers.i2c import Bus, Registers

ADDRESS = 0x36
VCELL, SOC, VERSION, CRATE = 0x02, 0x04, 0x08, 0x16
VERSION_MASK, KNOWN_VERSION = 0xFFF0, 0x0010
VOLTS_PER_COUNT = 78.125e-6
COUNTS_PER_PERCENT = 256
PERCENT_AN_HOUR_PER_COUNT = 0.208
CHARGING_PERCENT_AN_HOUR = 2.0  # any charger is faster, and a resting cell's rebound is slower


class Max17048:
    def __init__(self, bus: Bus) -> None:
        self._registers = Registers(bus, ADDRESS)
        self._trend = Trend()
        if (version := self._registers.read_word(VERSION)) & VERSION_MASK != KNOWN_VERSION:
            raise WrongChipError(f"its version is {version:#06x}")

    def read(self) -> Reading:
        volts = self._registers.read_word(VCELL) * VOLTS_PER_COUNT
        check_cell(volts)
        percent = self._registers.read_word(SOC) / COUNTS_PER_PERCENT
        rate = self._registers.read_word(CRATE, signed=True) * PERCENT_AN_HOUR_PER_COUNT
        falling = self._trend.is_falling(volts)  # at 0 %, the rate has nothing left to lose
        draining = rate < 0 or (rate == 0 and falling)
        return Reading(min(percent, 100.0), volts, rate >= CHARGING_PERCENT_AN_HOUR, draining)
