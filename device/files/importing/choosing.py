"""Which of an export's sensors is worn on each segment."""

import logging
import re
from collections.abc import Sequence

from device.files.importing.headers import Kind
from device.files.importing.options import Options
from device.files.importing.sensors import Device, gyro_of, name_of
from models.samples import InputError

_NAMES = {
    "forearm": r"fore.?arm|lower.?arm|wrist|unterarm|avant.?bras|antebrazo",
    "upperarm": r"upper.?arm|arm.?upper|bicep|humer|oberarm",
    "trunk": r"trunk|chest|stern|thora|torso",
}


def chosen(devices: list[Device], options: Options) -> list[Device]:
    """One for each segment: as --sensor says, by their names, or else in their order."""
    segments = options.segments
    if options.sensors:
        return [_called(name, devices) for name in options.sensors]
    every, devices = devices, _with_gyro(devices, len(segments))
    named = {segment: [d for d in devices if _segment_of(d) == segment] for segment in segments}
    by_name = {segment: found[0] for segment, found in named.items() if len(found) == 1}
    others = [device for device in devices if all(device is not d for d in by_name.values())]
    unsure = [segment for segment in segments if segment not in by_name]
    is_other_limb = len(devices) > 1 and any(map(_segment_of, others))
    if unsure and (len(others) != len(unsure) or is_other_limb):
        raise InputError(
            f"found {len(devices)} sensor(s): {', '.join(map(name_of, devices))}; "
            "give one --segment for each, in that order, name fewer files, or choose with --sensor"
        )
    for segment, device in zip(unsure, others, strict=False):
        _check_place(segment, device, every)
    for device in others[len(unsure) :]:
        logging.info("%s: not used; give a --segment for each sensor", name_of(device))
    by_name |= dict(zip(unsure, others, strict=False))
    return [by_name[segment] for segment in segments]


def _check_place(segment: str, device: Device, every: Sequence[Device]) -> None:
    """A lone sensor may have kept its name from other work, so that alone is no error."""
    if place := _segment_of(device):
        text = f"{name_of(device)}: the gyro is named for the {place}, not the {segment}"
        columns = (source.column for each in every for its in each.values() for source in its)
        if any(re.search(_NAMES[segment], column.lower()) for column in columns):
            raise InputError(f"{text}; export the {segment}'s gyroscope too")
        logging.warning("%s", text)


def _called(name: str, devices: Sequence[Device]) -> Device:
    found = [d for d in devices if Kind.GYRO in d and gyro_of(d).sensor.lower() == name.lower()]
    if len(found) != 1:
        raise InputError(
            f"--sensor {name}: name one of the sensors in {', '.join(map(name_of, devices))}"
        )
    return found[0]


def _with_gyro(devices: list[Device], wanted: int) -> list[Device]:
    whole = [device for device in devices if Kind.GYRO in device]
    for device in (device for device in devices if Kind.GYRO not in device):
        if len(whole) < wanted:
            raise InputError(
                f"{name_of(device)}: there is no gyro; export the gyroscope (angular velocity) too"
            )
        logging.warning("%s: not used; no gyro goes with it", name_of(device))
    return whole


def _segment_of(device: Device) -> str | None:
    """By its column, or else by its file, if that name fits just one."""
    gyro = gyro_of(device)
    for text in (f"{gyro.sensor} {gyro.column}", gyro.path.name):
        if fitting := [s for s, shape in _NAMES.items() if re.search(shape, text.lower())]:
            return fitting[0] if len(fitting) == 1 else None
    return None
