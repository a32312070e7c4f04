"""What the drivers are plugged into: a Pi's buses and pins, or simulated ones."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from smbus2 import SMBus

from device.settings import Settings
from drivers import display
from drivers.battery.gauge import Gauge
from drivers.battery.power_supply import read_supplies
from drivers.clock import Clock, SystemClock
from drivers.display import Display
from drivers.gpio import Gpio
from drivers.i2c import Bus
from drivers.imu.stream import Imu
from drivers.wifi import Wifi, demand
from drivers.wifi.joining import NetworkManagerWifi

LED_TIMEOUT_S = 10.0  # well within the watchdog's 30 s


@dataclass(frozen=True)
class Hardware:
    clock: Clock
    open_bus: Callable[[int], Bus]
    open_gpio: Callable[[], Any]  # raises while it cannot be used
    power_off: Callable[[], None]  # raises OSError if refused
    wifi: Wifi
    read_supplies: Callable[[], list[str]]  # Linux's power_supply class
    spi: Any = None
    has_ended: Callable[[], bool] = lambda: False  # simulated motion runs out
    waits_for_analysis: bool = False  # a simulated arm can pause, and a real one cannot

    def imus(self, settings: Settings) -> dict[str, Imu]:
        return {
            segment: Imu(config, settings.rate_hz, self.open_bus, self.clock)
            for segment, config in settings.sensors.items()
        }

    def display(self, settings: Settings) -> Display | None:
        if settings.display is None:
            return None
        connect = partial(
            display.connect, settings.display, self.open_bus, self.open_gpio, self.spi
        )
        return Display(settings.display, connect, self.clock)

    def gauge(self, settings: Settings) -> Gauge | None:
        if settings.battery is None:
            return None
        return Gauge(settings.battery, self.open_bus, self.read_supplies, self.clock)


def real_hardware() -> Hardware:
    return Hardware(
        SystemClock(), cache(SMBus), Gpio().open, _power_off, NetworkManagerWifi(), read_supplies
    )


def _power_off() -> None:
    import subprocess  # which would slow every start

    done = subprocess.run(["systemctl", "poweroff"], capture_output=True, text=True, check=False)
    if done.returncode > 0:  # below 0, the shutdown itself ended it
        raise OSError(done.stderr.strip())
    # The screen is about to say "Wait until LED is off", and low-power mode has yet to light it.
    demand.comes_on("lights", LED_TIMEOUT_S)
