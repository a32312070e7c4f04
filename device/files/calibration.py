"""calibration.json: what the table check found of each sensor (docs/formats.md)."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from device.files.output import replacing
from device.files.text import read_document
from models.calibration.correction import Correction
from models.samples import InputError, Record

FILE_NAME, FORMAT = "calibration.json", 1


class Calibration(NamedTuple):
    rails: tuple[float, float]  # in g and deg/s. It holds only for a chip with these ranges.
    correction: Correction
    fault: str = ""  # what is wrong with a board that could not be measured

    @classmethod
    def of_broken(cls, rails: tuple[float, float], fault: str) -> "Calibration":
        return cls(rails, Correction(tuple(range(6)), (1.0,) * 6, (0.0,) * 6), fault)


def read_calibration(folder: Path) -> dict[str, Calibration]:
    if not (path := folder / FILE_NAME).exists():
        return {}
    text = read_document(path)
    try:
        stored = json.loads(text)
        is_newer = stored["format"] > FORMAT
        found = {} if is_newer else {name: _parse(it) for name, it in stored["sensors"].items()}
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        raise InputError(f"{path} is damaged; do the table check again") from None
    if is_newer:
        raise InputError(f"{path} is from a newer armcoach; upgrade, or do the table check again")
    return found


def write_calibration(folder: Path, sensors: Mapping[str, Calibration]) -> None:
    with replacing(folder / FILE_NAME) as out:
        json.dump({"format": FORMAT, "sensors": as_records(sensors)}, out, indent=1)


def as_records(sensors: Mapping[str, Calibration]) -> Record:
    return {
        name: {"rails": it.rails, **asdict(it.correction)}
        | ({"fault": it.fault} if it.fault else {})
        for name, it in sensors.items()
    }


def _parse(stored: Record) -> Calibration:
    source = tuple(map(int, stored["source"]))
    gain, bias, (rail_g, rail_dps) = (
        tuple(map(float, stored[key])) for key in ("gain", "bias", "rails")
    )
    if (
        sorted(source[:3]) + sorted(source[3:]) != list(range(6))
        or not len(gain) == len(bias) == 6
        or not all(0.03 < abs(each) < 30 for each in gain)
        or not math.isfinite(sum(bias) + rail_g + rail_dps)
    ):
        raise ValueError
    return Calibration(
        (rail_g, rail_dps), Correction(source, gain, bias), str(stored.get("fault", ""))
    )
