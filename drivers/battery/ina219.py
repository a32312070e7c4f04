"""An INA219 in series with one lithium cell, as on Waveshare's UPS HAT (C).

It measures both voltages from power-on, so it needs no setting up. The level is an estimate.
"""

import math

import numpy as np

from drivers.battery import BatteryConfig, Reading, WrongChipError, check_cell
from drivers.i2c import Bus, Registers

CONFIG, SHUNT_VOLTAGE, BUS_VOLTAGE = 0x00, 0x01, 0x02
# It has no id. These are its set-up at power-on, and as Waveshare's examples leave it.
KNOWN_CONFIGS = (0x399F, 0x0EEF, 0x3EEF)
CONTINUOUS = 0x0007
SHUNT_VOLTS_PER_COUNT = 10e-6
BUS_VOLTS_PER_COUNT, BUS_FLAG_BITS = 0.004, 3

LEAST_AMPS = 0.05  # a running Zero takes over twice this, and the chip's offset is a fifth of it
# No Zero takes more, nor does the board's charger give it. Beyond it, the shunt is not as set.
MOST_AMPS = 1.5
USUAL_AMPS = 0.35  # 220 mA at 5 V, through a converter of 85 %
CELL_OHMS = 0.2  # assumed: a 1,000 mAh pouch, with its protection and its leads
# A cell at rest, rounded from the example in Linux's binding for the SC27xx fuel gauge.
REST_VOLTS = (3.40, 3.60, 3.68, 3.72, 3.75, 3.77, 3.81, 3.86, 3.92, 3.98, 4.07, 4.18)
REST_PERCENT = (0, 5, 10, 15, 20, 30, 50, 60, 70, 80, 90, 100)


class Ina219:
    def __init__(self, bus: Bus, config: BatteryConfig) -> None:
        self._registers = Registers(bus, config.ina219_address)
        self._shunt_ohms = config.shunt_milliohms / (-1000 if config.shunt_reversed else 1000)
        found = self._registers.read_word(CONFIG)
        named = config.source == "ina219" and found & CONTINUOUS == CONTINUOUS
        if not (named or found in KNOWN_CONFIGS):
            raise WrongChipError(f"its configuration is {found:#06x}")

    def read(self) -> Reading:
        volts = (self._registers.read_word(BUS_VOLTAGE) >> BUS_FLAG_BITS) * BUS_VOLTS_PER_COUNT
        check_cell(volts)
        shunt_volts = self._registers.read_word(SHUNT_VOLTAGE, signed=True) * SHUNT_VOLTS_PER_COUNT
        amps = shunt_volts / self._shunt_ohms  # into the cell
        if abs(amps) > MOST_AMPS:
            amps = math.copysign(USUAL_AMPS, amps)
        percent = float(np.interp(volts - amps * CELL_OHMS, REST_VOLTS, REST_PERCENT))
        return Reading(percent, volts, amps > LEAST_AMPS, amps < -LEAST_AMPS)
