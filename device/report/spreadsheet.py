"""Events as CSV that a spreadsheet opens properly."""

import csv
from collections.abc import Iterable
from typing import Any, TextIO

from device import modes
from device.modes.coach import words
from models.events import (
    Event,
)

_ANGLES = [*words.ANGLE_NAMES, "layback"]
_KEYS = [
    "kind",
    "count",
    "game",
    "effort",
    "reps",
    "range_deg",
    "deg",
    "tempo_s",
    "peak_speed_dps",
    "clipped",
]
COLUMNS = [
    *("seq", "time", "date_known", "player", "type", "faults", *_KEYS, *_ANGLES, "text"),
    *(f"{angle}_uncertainty" for angle in _ANGLES),
    *("layback_against", "elbow_torque_nm", "elbow_torque_clipped"),
]


def write_csv(events: Iterable[Event], out: TextIO, semicolons: bool = False) -> None:
    """`semicolons` also gives decimal commas, as a spreadsheet in much of Europe expects."""
    out.write("\ufeff")  # or Excel takes UTF-8 for its own code page
    writer = csv.writer(out, delimiter=";" if semicolons else ",")
    writer.writerow(COLUMNS)
    for event in events:
        if event["type"] == "step":  # its faults and angles would be counted again in its throw
            continue
        row: dict[str, Any] = dict(event)
        row |= row.get("angles", {}) | {
            "time": event["time"][:19].replace("T", " "),
            "faults": " ".join(row.get("faults", ())),
            "text": " | ".join(modes.lines(event)),
        }
        row |= {f"{angle}_uncertainty": deg for angle, deg in row.get("uncertainty", {}).items()}
        writer.writerow([_cell(row.get(column, ""), semicolons) for column in COLUMNS])


def _cell(value: Any, decimal_comma: bool) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):  # a leading apostrophe keeps it from being run as a formula
        return f"'{value}" if value.lstrip()[:1] in tuple("=+-@\uff1d\uff0b\uff0d\uff20") else value
    return str(value).replace(".", ",") if decimal_comma else str(value)
