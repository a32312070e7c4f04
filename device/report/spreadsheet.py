"""Events as CSV that a spreadsheet opens properly."""

import csv
import re
from collections.abc import Iterable
from functools import reduce
from typing import Any, TextIO

from device import modes
from device.modes.coach import words
from models.events import Event

_ANGLES = [*words.ANGLE_NAMES, "layback"]
_KEYS = (
    "seq", "time", "date_known", "player", "type", "faults", "kind", "count", "game", "effort",
    "reps", "range_deg", "deg", "tempo_s", "peak_speed_dps", "clipped",
)  # fmt: skip
# Each with the keys that lead to it in an event. The coach page goes by this table too.
COLUMNS = {
    **{key: [key] for key in _KEYS},
    **{angle: ["angles", angle] for angle in _ANGLES},
    "text": ["text"],
    **{f"{angle}_uncertainty": ["uncertainty", angle] for angle in _ANGLES},
    **{key: [key] for key in ("layback_against", "elbow_torque_nm", "elbow_torque_clipped")},
}
_OF_A_REP = ("peak_deg", "range_deg", "hold_s", "tempo_s", "lean_deg", "short", "faults")
# Where a formula could begin: a spreadsheet that splits at semicolons starts a cell at each.
FORMULA = "(^|;)(?=\\s*[=+@\uff1d\uff0b\uff0d\uff20-])"


def write_csv(events: Iterable[Event], out: TextIO, semicolons: bool = False) -> None:
    """`semicolons` also gives decimal commas, as a spreadsheet in much of Europe expects."""
    out.write("\ufeff")  # or Excel takes UTF-8 for its own code page
    writer = csv.writer(out, delimiter=";" if semicolons else ",")
    writer.writerow(COLUMNS)
    for event in events:
        if event["type"] == "step":  # its faults and angles would be counted again in its throw
            continue
        row: dict[str, Any] = {
            **event,
            "time": event["time"][:19].replace("T", " "),
            "text": " | ".join(modes.lines(event)),
        }
        values = (reduce(lambda at, key: at.get(key, {}), keys, row) for keys in COLUMNS.values())
        writer.writerow([_cell(value, semicolons) for value in values])


def write_repetitions(events: Iterable[Event], out: TextIO, semicolons: bool = False) -> None:
    """One row for each repetition of every set, with the pain that was given after that set."""
    sets: list[dict[str, Any]] = []
    latest: dict[str, dict[str, Any]] = {}
    for event in events:
        if event["type"] == "set":
            sets.append(dict(event))
            latest[event["player_id"]] = sets[-1]
        elif event["type"] == "pain" and event["player_id"] in latest:
            latest.pop(event["player_id"])["pain"] = event["score"]
    out.write("\ufeff")
    writer = csv.writer(out, delimiter=";" if semicolons else ",")
    writer.writerow(
        ["time", "player", "exercise", "set", "repetition", "joint", *_OF_A_REP, "pain"]
    )
    for number, each in enumerate(sets, 1):
        about = [each["time"][:19].replace("T", " "), each["player"], each["kind"], number]
        for count, rep in enumerate(each.get("repetitions", ()), 1):
            figures = [({"short": False} | rep).get(key, "") for key in _OF_A_REP]
            values = [*about, count, each.get("joint", "forearm"), *figures, each.get("pain", "")]
            writer.writerow([_cell(value, semicolons) for value in values])


def _cell(value: Any, decimal_comma: bool) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | dict):  # its faults, or a key that it does not have
        return " ".join(value)
    if isinstance(value, str):  # a leading apostrophe keeps it from being run as a formula
        return re.sub(FORMULA, r"\1'", value)
    return str(value).replace(".", ",") if decimal_comma else str(value)
