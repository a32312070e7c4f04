"""Turns a part's failure into words: a title for the screen, and what to do about it."""

import errno
from pathlib import Path

from device.daemon.sampling.sampler import Sampler
from device.state import Problem
from device.store import card
from device.wording import SENSOR_NAMES
from drivers.battery import NoCellError, WrongChipError, max17048
from drivers.battery.gauge import Gauge
from drivers.display import DisplayConfig
from drivers.i2c import DataLineLowError
from drivers.imu.stream import ForeignDeviceError, Imu, ImuError, RangeError

CONFIG_TXT = "/boot/firmware/config.txt"
FAST_BUS_LINE = "dtparam=i2c_arm=on,i2c_arm_baudrate=400000"
# The lines that turn on each of the Pi's own controllers. Any other bus is made in software.
HARDWARE_BUS_LINES = {1: FAST_BUS_LINE, 0: "dtparam=i2c_vc=on,i2c_vc_baudrate=400000"}
# The kernel spins through every clock of a software bus, so the shortest delay is the cheapest.
SOFTWARE_BUS_LINE = "dtoverlay=i2c-gpio,bus={},i2c_gpio_sda=23,i2c_gpio_scl=24,i2c_gpio_delay_us=1"
SLOW_BUS_HZ = 150_000  # 400 kHz can idle down to 250, and 100 kHz is the default
FLAT_BATTERY = Problem(
    "battery_flat", "Battery is empty", "The device is shutting down. Charge it.", True
)


def sensor_problem(segment: str, imu: Imu, error: OSError, place: str = "") -> Problem:
    """`segment` is its name in the settings, and `place` where it sits, if that is elsewhere."""
    name = SENSOR_NAMES[place or segment]
    where = f"0x{imu.config.address:02x} on I2C bus {imu.config.bus}"
    if isinstance(error, ForeignDeviceError) or error.errno == errno.EBUSY:
        advice = (
            f"Something else is at {where} ({error}), such as the clock of a PiSugar 3 or PiJuice "
            "battery board. It has been left alone. Move the sensor to another bus. If it is an "
            f'IMU after all, set sensors.{segment}.chip = "mpu6050".'
        )
        return Problem("address_clash", f"{name}: address clash", advice, True)
    if isinstance(error, RangeError):
        advice = f"Change sensors.{segment} in the settings: {error}."
    elif isinstance(error, ImuError):
        advice = f"The chip at {where} is there, but {error}. Check its 3.3 V wire, or replace it."
    elif error.errno == errno.EOVERFLOW:
        advice = (
            "Its FIFO keeps overflowing. If another part times out, mend that one. "
            "Otherwise lower sampling.rate_hz, or stop other programs."
        )
    else:
        ad0 = "3.3 V" if imu.config.address & 1 else "ground"
        advice = _bus_advice(imu.config.bus, error) or (
            f"Nothing answers at {where} ({error.strerror}). "
            f"Check VCC, GND, SDA and SCL, and that AD0 goes to {ad0}."
        )
    return Problem("sensor_lost", f"{name} sensor lost", advice, True)


def clone_problem(segment: str, imu: Imu) -> Problem | None:
    if imu.chip is None or imu.chip.genuine:
        return None
    advice = f"It is no genuine MPU6050 but {imu.chip.name}, with half the FIFO. It should work."
    return Problem("sensor_clone", f"{SENSOR_NAMES[segment]} is a clone", advice)


def bus_problem(sampler: Sampler) -> Problem | None:
    lowered = sampler.is_held_back
    slow = [bus for bus in HARDWARE_BUS_LINES if sampler.bus_hz.get(bus, SLOW_BUS_HZ) < SLOW_BUS_HZ]
    if slow == [0] and not lowered:  # with one sensor, it is fast enough as it comes
        return None
    if slow:
        advice = " ".join(
            f"I2C bus {bus} runs at {sampler.bus_hz[bus] / 1000:.0f} kHz. "
            f"Put {HARDWARE_BUS_LINES[bus]} in {CONFIG_TXT} and reboot."
            for bus in slow
        )
    elif lowered:
        advice = f"The buses cannot carry sampling.rate_hz = {sampler.wanted_rate_hz}. Lower it."
    else:
        return None
    meanwhile = f" Until then the rate is {sampler.rate_hz} Hz." if lowered else ""
    return Problem("slow_bus", "Bus is too slow", advice + meanwhile)


def display_problem(config: DisplayConfig, error: Exception) -> Problem:
    if config.interface == "spi":
        advice = f"The SPI panel cannot be reached ({error}). Put dtparam=spi=on in {CONFIG_TXT}."
    else:
        advice = _bus_advice(config.bus, error) or (
            f"No panel answers at 0x{config.address:02x} on I2C bus {config.bus}. Check its four "
            "wires; some boards are at display.address = 0x3d."
        )
    return Problem("display_lost", "Screen is missing", advice)


def low_battery_problem(urgent: bool) -> Problem:
    advice = "Charge it soon. The device shuts down by itself before the battery runs out."
    return Problem("battery_low", "Battery is low", advice, urgent)


def gauge_problem(gauge: Gauge, error: OSError) -> Problem:
    config = gauge.config
    address = max17048.ADDRESS if gauge.name == "max17048" else config.ina219_address
    where = f"0x{address:02x} on I2C bus {config.bus}"
    if isinstance(error, NoCellError):
        advice = f"The gauge finds no single lithium cell: {error}. Check the battery's plug."
    elif gauge.name == "power_supply":
        advice = f"The battery cannot be read: {error.strerror}. Check its overlay in {CONFIG_TXT}."
    elif isinstance(error, WrongChipError):
        advice = f"The chip at {where} is no {gauge.name.upper()}: {error}. Check battery.source."
    else:
        advice = _bus_advice(config.bus, error) or (
            f"No {gauge.name.upper()} answers at {where} ({error.strerror}). Check that the "
            "battery is plugged in, and that its board touches SDA and SCL."
        )
    return Problem("battery_unknown", "No battery level", advice)


def gpio_problem(failure: str) -> Problem:
    advice = (
        f"GPIO cannot be used ({failure}). Install python3-rpi-lgpio, and check that this user "
        "is in the gpio group and that no other program holds the pins."
    )
    return Problem("no_gpio", "Buttons are off", advice)


def bluetooth_problem(kind: str, cause: str) -> Problem:
    title, advice = {
        "off": ("Bluetooth is off", "Try: sudo systemctl restart bluetooth"),
        "blocked": ("Bluetooth is blocked", "Run: sudo rfkill unblock bluetooth"),
        "classic": ("No classic Bluetooth", "BLE still works"),
        "advertising": (
            "No BLE advertising",
            "Some Pi kernels (6.12.93, 6.18.34) refuse it, so upgrade. Serial apps still work",
        ),
    }[kind]
    return Problem(f"bluetooth_{kind}", title, f"{cause[:1].upper()}{cause[1:]}. {advice}.")


def storage_problem(failure: str) -> Problem:
    advice = (
        f"The history cannot be written ({failure}). {card.advice(failure)} Until then new "
        "events are kept in memory, and are lost if the device is switched off."
    )
    return Problem("not_saved", "History is not saved", advice, True)


def damage_problem(aside: Path) -> Problem:
    advice = f"It has been set aside as {aside}, and what could be read is in a new one."
    advice += " If a phone was limited to one player, check that it still is."
    return Problem("history_damaged", "History was damaged", advice)


def recorder_problem(failure: str) -> Problem:
    advice = f"Raw samples are not being saved ({failure}). {card.advice(failure)}"
    return Problem("not_recording", "Not recording", advice)


def _bus_advice(bus: int, error: Exception) -> str | None:
    if isinstance(error, FileNotFoundError):
        line = HARDWARE_BUS_LINES.get(bus) or SOFTWARE_BUS_LINE.format(bus)
        return (
            f"There is no /dev/i2c-{bus}. Put {line} in {CONFIG_TXT} and reboot. "
            "Without a Pi, add --simulate."
        )
    if isinstance(error, PermissionError):
        return f"This user may not open /dev/i2c-{bus}. Add it to the i2c group, or use sudo."
    if isinstance(error, DataLineLowError):
        return (
            f"SDA of I2C bus {bus} is held low, so every address answers and reads 0. Look for a "
            "short from SDA to ground, or a part without power. Unplug one part at a time."
        )
    if getattr(error, "errno", None) == errno.ETIMEDOUT:
        return f"I2C bus {bus} times out. SDA or SCL is shorted, or held low by an unpowered part."
    return None
