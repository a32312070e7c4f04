"""The checks of `armcoach doctor`. Each says what it found and, if it failed, what to do."""

import math
import os
import shutil
import sqlite3
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from device.daemon.controls import Controls
from device.daemon.hardware import Hardware
from device.daemon.health import diagnosis
from device.daemon.health.battery import BatteryWatch
from device.daemon.health.table_check import verdict
from device.daemon.sampling.sampler import Sampler
from device.files.calibration import Calibration, read_calibration
from device.settings import Settings
from device.state import Problem
from device.store import card
from device.store.dates import HostClock
from device.store.history import rescue
from device.store.history.database import FILE_NAME
from device.ui import screens
from device.wording import SENSOR_NAMES
from drivers.battery import BatteryLevel
from drivers.battery.under_voltage import HWMON_FOLDER, is_under_voltage
from drivers.bluetooth import kernel
from drivers.bluetooth.radio import Radio
from drivers.bluetooth.state import RadioState
from drivers.i2c import CLOCKS_PER_BYTE, check_data_line
from drivers.imu.batch import ImuBatch
from drivers.imu.chip import FRAME_BYTES
from drivers.imu.stream import Imu
from models.motion.thresholds import MAX_BIAS_DPS
from models.samples import InputError

LISTEN_S = 3.0
BLUETOOTH_WITHIN_S = 30.0
RATE_TOLERANCE = 0.04  # what Linux allows these chips
GRAVITY_G = (0.8, 1.2)
STILL_SD_DPS = 2.0
MOST_SOFTWARE_BUS_SHARE = 0.1  # of a core, which on a Zero W is the only one


@dataclass(frozen=True)
class Check:
    part: str
    status: str  # ok, warning or failed
    text: str


def check_parts(
    settings: Settings, hardware: Hardware, folder: Path | None = None
) -> Iterator[Check]:
    """Runs the real drivers for a few seconds, with the test card on the screen."""
    sampler = Sampler(
        hardware.imus(settings), hardware.display(settings), hardware.clock, settings.rate_hz
    )
    battery = BatteryWatch(sampler, hardware, settings)
    if sampler.display and settings.display:
        sampler.display.show(screens.test_card(settings.display.chip))
    calibration = {}
    with suppress(InputError, OSError):  # it gets a finding of its own
        calibration = read_calibration(folder) if folder else {}
    batches: dict[str, list[ImuBatch]] = defaultdict(list)
    end_s = hardware.clock.now() + LISTEN_S
    while hardware.clock.now() < end_s:
        for segment, batch in sampler.step().batches.items():
            batches[segment].append(batch)
    for segment, imu in sampler.imus.items():
        yield _check_sensor(segment, imu, batches[segment], calibration.get(segment))
    if folder:
        yield from check_calibration(sampler.imus, folder)
    if problem := diagnosis.bus_problem(sampler):
        yield Check("Bus speed", "failed", problem.advice)
    elif sampler.bus_hz:
        speeds = [f"bus {bus} at {hz / 1000:.0f} kHz" for bus, hz in sampler.bus_hz.items()]
        yield Check("Bus speed", "ok", ", ".join(speeds))
    yield from _check_software_buses(sampler)
    if sampler.display and settings.display:
        yield _check_display(settings, hardware, sampler.display.error)
    yield from _check_controls(settings, hardware)
    if settings.battery:
        battery.step(hardware.clock.now())
        yield check_battery(battery.level, battery.problem)


def _check_sensor(
    segment: str, imu: Imu, batches: list[ImuBatch], calibration: Calibration | None
) -> Check:
    part = f"{SENSOR_NAMES[segment]} sensor"
    if imu.error or not imu.chip or not batches:
        error = imu.error or OSError(0, "no samples")
        return Check(part, "failed", diagnosis.sensor_problem(segment, imu, error).advice)
    readings = np.concatenate([batch.readings for batch in batches])
    if calibration and calibration.rails == batches[0].rails:
        readings, _ = calibration.correction.apply(readings, np.repeat(calibration.rails, 3))
    gravity_g = float(np.median(np.linalg.norm(readings[:, :3], axis=1)))
    found = f"{imu.chip.name}, {imu.measured_rate_hz:.1f} Hz measured, {gravity_g:.2f} g"
    failure = None
    if lost := sum(batch.lost for batch in batches):
        failure = f"{lost} samples were lost. Look for a loose wire, and keep the wires short."
    elif not math.isclose(imu.measured_rate_hz, imu.nominal_rate_hz, rel_tol=RATE_TOLERANCE):
        failure = f"It was set to {imu.nominal_rate_hz:g} Hz. Its clock is faulty; replace it."
    elif not GRAVITY_G[0] <= gravity_g <= GRAVITY_G[1]:
        failure = "A still sensor reads 1 g. Lay it still and try again, or do the table check."
    elif (
        readings[:, 3:].std(axis=0).max() < STILL_SD_DPS
        and np.abs(readings[:, 3:].mean(axis=0)).max() > MAX_BIAS_DPS
    ):
        failure = f"Its gyro reads over {MAX_BIAS_DPS:g} deg/s at rest. Replace it."
    if failure:
        return Check(part, "failed", f"{found}. {failure}")
    if clone := diagnosis.clone_problem(segment, imu):
        return Check(part, "warning", f"{found}. {clone.advice}")
    return Check(part, "ok", found)


def check_calibration(imus: Mapping[str, Imu], folder: Path) -> Iterator[Check]:
    """At rest, a gyro with a wrong scale looks sound. It touches no bus."""
    try:
        stored = read_calibration(folder)
    except (InputError, OSError) as error:
        yield Check("Table check", "failed", f"{error}.")
        return
    for segment, imu in imus.items():
        part, found = f"{SENSOR_NAMES[segment]} scale", stored.get(segment)
        if found and found.rails == imu.rails:
            is_sound, text = verdict(found)
            yield Check(part, "ok" if is_sound else "failed", text)
        elif imu.rails:
            yield Check(part, "warning", 'It is not proven. Choose "Table check" in the menu.')


def check_kernel() -> Iterator[Check]:
    if fault := kernel.fault(os.uname().release):
        yield Check("Kernel", "failed", fault)


def _check_software_buses(sampler: Sampler) -> Iterator[Check]:
    for bus, hz in sampler.bus_hz.items():
        if bus not in diagnosis.HARDWARE_BUS_LINES:
            sensors = sum(imu.config.bus == bus for imu in sampler.imus.values())
            share = sensors * sampler.rate_hz * FRAME_BYTES * CLOCKS_PER_BYTE / hz
            yield Check(
                f"Software bus {bus}",
                "warning" if share > MOST_SOFTWARE_BUS_SHARE else "ok",
                f"Reading it takes about {share:.0%} of a core. Hardware bus 0 would spare that "
                "(docs/system.md).",
            )


def _check_display(settings: Settings, hardware: Hardware, error: Exception | None) -> Check:
    assert settings.display
    if not error and settings.display.interface == "i2c":
        try:  # a panel is only written to, and a low line acknowledges every write
            check_data_line(hardware.open_bus(settings.display.bus))
        except OSError as line_error:
            error = line_error
    if error:
        return Check("Screen", "failed", diagnosis.display_problem(settings.display, error).advice)
    other = "sh1106" if settings.display.chip == "ssd1306" else "ssd1306"
    return Check(
        "Screen",
        "ok",
        "Look at it: it should show a test card with a frame on all four sides. If you see noise, "
        f'or a side is missing, set display.chip = "{other}".',
    )


def _check_controls(settings: Settings, hardware: Hardware) -> Iterator[Check]:
    controls = Controls(hardware, settings)
    controls.poll(hardware.clock.now())
    if controls.failure:
        yield Check("Buttons", "failed", diagnosis.gpio_problem(controls.failure).advice)
        return
    for name, pin in settings.button_pins.items():
        if hardware.open_gpio().input(pin):
            yield Check(f"Button {name.upper()}", "ok", f"GPIO {pin} reads as released")
        else:
            advice = (
                "If nobody is holding it, turn it a quarter turn: its legs are joined in pairs."
            )
            yield Check(
                f"Button {name.upper()}", "failed", f"GPIO {pin} reads as pressed. {advice}"
            )
    if settings.buzzer_pin:
        controls.beep([0.2])
        for _ in range(20):
            controls.poll(hardware.clock.now())
            hardware.clock.sleep(0.02)
        yield Check("Buzzer", "ok", "It should have beeped. If it only clicked, fit an active one.")


def check_battery(level: BatteryLevel | None, problem: Problem | None) -> Check:
    """Puts what a BatteryWatch knows into words. It touches no bus."""
    found = f"{level.percent} %{', charging' if level.charging else ''}" if level else ""
    if problem and level:
        return Check("Battery", "warning", f"{found}. {problem.advice}")
    if problem:
        return Check("Battery", "failed", problem.advice)
    unknown = "No gauge was found, so the device cannot warn before the battery runs out."
    return Check("Battery", "ok", found or unknown)


def check_under_voltage(hwmon: Path = HWMON_FOLDER) -> Check | None:
    """Nothing where the kernel has no such flag. It touches no bus."""
    sagging = is_under_voltage(hwmon)
    if sagging is None:
        return None
    if not sagging:
        text = "The Pi reports no under-voltage now. A Zero has no detector, so it never does."
        return Check("Power", "ok", text)
    advice = "Charge the battery, or use a stronger supply and a shorter, thicker cable."
    return Check("Power", "failed", f"The Pi reports under-voltage. {advice}")


def check_bluetooth(settings: Settings) -> Check:
    """Brings both links up as the daemon does, and takes them down again."""
    state = RadioState()
    radio = Radio(state, settings.adapter)
    give_up_s = time.monotonic() + BLUETOOTH_WITHIN_S
    while not (state.failure or state.serving) and time.monotonic() < give_up_s:
        time.sleep(0.1)
    failure = None if state.serving else state.failure or ("off", "bluetoothd does not answer")
    found = f"{state.name}, with {len(state.phones)} phones paired"
    radio.close()
    if failure:
        return Check("Bluetooth", "failed", diagnosis.bluetooth_problem(*failure).advice)
    return Check("Bluetooth", "ok", found)


def check_storage(folder: Path, host: HostClock) -> Iterator[Check]:
    free_mb = shutil.disk_usage(folder).free // 1_000_000
    if why := card.fault(folder):
        yield Check(
            "Card", "failed", f"{why.capitalize()}, with {free_mb} MB free. {card.advice(why)}"
        )
    else:
        yield Check("Card", "ok", f"{free_mb} MB free in {folder}")
    if (path := folder / FILE_NAME).exists():
        try:
            rescue.check(path)
        except sqlite3.Error as error:
            advice = "Run `armcoach doctor --repair` to set it aside and keep what can be read."
            yield Check("History", "failed", f"{path} is damaged ({error}). {advice}")
        else:
            yield Check("History", "ok", f"{path} is sound")
    if not host.is_set():
        yield Check("Date", "warning", "The Pi has no time source. Connect a phone or a network.")
