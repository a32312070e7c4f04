"""Builds the hardware from simulated parts, wired as the settings say."""

import errno
import os
from collections.abc import Iterable
from dataclasses import replace

from device.daemon.hardware import Hardware
from device.daemon.playback import Playback
from device.files.setup import Setup
from device.settings import Settings
from drivers.battery import BatteryConfig
from drivers.clock import Clock
from drivers.imu.stream import ImuConfig
from drivers.simulated.battery import SimulatedCell, SimulatedIna219, SimulatedMax17048, supplies
from drivers.simulated.clock import SimulatedClock
from drivers.simulated.gpio import SimulatedGpio
from drivers.simulated.i2c import SimulatedBus
from drivers.simulated.imu import TWINS, SimulatedImu
from drivers.simulated.oled import SimulatedOled, SimulatedSpi
from drivers.simulated.wifi import SimulatedWifi
from models.samples import Batch

# No two chips keep the same time.
CLOCK_ERRORS = {"forearm": 0.004, "upperarm": -0.003, "trunk": 0.007}
START_UP_S = 0.8  # the sensors are streaming by the time the motion begins
RUN_OUT_S = 0.1
SPARE_BUS = 99
USUAL_CHIP = "mpu6050"


class Simulation:
    """Its parts are open to be tampered with. `settings` has the sensors that the motion has.

    `hand_clock` times the buttons; people press them in real time, whatever the speed.
    With `battery_percent` there is a `cell`, which starts so full and runs down.
    """

    def __init__(
        self,
        settings: Settings,
        batches: Iterable[Batch],
        speed: float = 0.0,
        hand_clock: Clock | None = None,
        setup: Setup | None = None,
        battery_percent: float | None = None,
    ) -> None:
        self.setup = setup  # how the motion was recorded, where that is known
        self.playback = Playback(batches)
        self.clock = SimulatedClock(self.playback.start_s - START_UP_S, speed)
        sensors = {
            segment: settings.sensors.get(segment, ImuConfig(SPARE_BUS - number, 0x68))
            for number, segment in enumerate(self.playback.segments)
        }
        self.settings = replace(settings, sensors=sensors)
        self.buses: dict[int, SimulatedBus] = {}
        self.imus: dict[str, SimulatedImu] = {}
        for segment, config in sensors.items():
            chip = TWINS[USUAL_CHIP if config.chip == "auto" else config.chip]
            self.imus[segment] = chip(
                self.clock, self.playback.motion(segment), CLOCK_ERRORS[segment]
            )
            self._plug(config.bus).parts[config.address] = self.imus[segment]
        self.gpio = SimulatedGpio(hand_clock or self.clock)
        panel, spi = settings.display, None
        self.oled = SimulatedOled(panel.chip if panel else "ssd1306")
        if panel and panel.interface == "spi":
            spi = SimulatedSpi(self.oled, self.gpio, panel.dc_pin)
        elif panel:
            self._plug(panel.bus).parts[panel.address] = self.oled
        self.cell: SimulatedCell | None = None
        self._cell_in_linux: SimulatedCell | None = None
        if battery_percent is not None and settings.battery:
            self.fit_battery(settings.battery, battery_percent)
        self.wifi = SimulatedWifi()
        self.powered = True
        self.hardware = Hardware(
            self.clock,
            self._open_bus,
            lambda: self.gpio,
            self._power_off,
            self.wifi,
            lambda: supplies(self._cell_in_linux) if self._cell_in_linux else [],
            spi=spi,
            has_ended=lambda: self.playback.has_ended(self.clock.now() - RUN_OUT_S),
            waits_for_analysis=True,
        )

    def fit_battery(self, config: BatteryConfig, percent: float) -> None:
        cell = self.cell = SimulatedCell(self.clock, percent)
        if config.source == "power_supply":
            self._cell_in_linux = cell
        elif config.source == "ina219":
            shunt_ohms = config.shunt_milliohms / (-1000 if config.shunt_reversed else 1000)
            self._plug(config.bus).parts[config.ina219_address] = SimulatedIna219(cell, shunt_ohms)
        else:
            self._plug(config.bus).parts[SimulatedMax17048.ADDRESS] = SimulatedMax17048(cell)

    def _plug(self, number: int) -> SimulatedBus:
        return self.buses.setdefault(number, SimulatedBus(self.clock))

    def _open_bus(self, number: int) -> SimulatedBus:
        if number not in self.buses:
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT))
        return self.buses[number]

    def _power_off(self) -> None:
        self.powered = False
