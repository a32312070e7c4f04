"""What a builder can send us: the parts and what they measured, and nothing about any person."""

import platform
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from device import __version__
from device.files.calibration import as_records, read_calibration
from device.settings import Settings
from device.wording import SENSOR_NAMES
from models.samples import InputError, Record

FORMAT = 1
MODEL = Path("/proc/device-tree/model")
# Other findings may name a player, a phone, a network or a folder, so only their outcome is kept.
_IMPERSONAL = (
    *SENSOR_NAMES.values(),
    "Bus",
    "Software bus",
    "Screen",
    "Button",
    "Battery",
    "Power",
)


def build_report(settings: Settings, folder: Path, findings: Sequence[Record]) -> Record:
    model, system, calibration = "", "", {}
    with suppress(OSError):
        model = MODEL.read_text().rstrip("\0")
    with suppress(OSError):
        system = platform.freedesktop_os_release()["PRETTY_NAME"]
    with suppress(InputError, OSError):  # it is among the findings
        calibration = as_records(read_calibration(folder))
    return {
        "format": FORMAT,
        "version": __version__,
        "model": model,
        "system": system,
        "kernel": platform.release(),
        "rate_hz": settings.rate_hz,
        "sensors": {segment: config._asdict() for segment, config in settings.sensors.items()},
        "display": settings.display and settings.display.chip,
        "calibration": calibration,
        "findings": [
            each if each["part"].startswith(_IMPERSONAL) else each | {"text": ""}
            for each in findings
        ],
    }
