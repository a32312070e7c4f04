"""The records that pitch counts are made of.

Devices exchange them in any order and any number of times. That is safe since only the device
that sensed a game changes its records, and raises their versions. A typed one is only redated.
"""

import json
import math
import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from device.store.players import AGES, LONGEST_NAME
from models.counting.workload import AgeLimit
from models.samples import InputError, Record

STINT = "stint"  # throws that one device sensed, in one game or one day's practice
# The others are typed, or correct what was sensed.
KINDS = (STINT, "total", "pitch", "missed", "warm_up", "moved", "batter", "confirm", "undo")
MOST_PITCHES = 300  # in one entry; more is a slip of the thumb
MOST_GAMES = 9


def is_id(value: Any) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"[\w+-]{1,64}", value, re.ASCII))


def is_day(value: Any) -> bool:
    try:
        return date.fromisoformat(value).isoformat() == value and "1970" < value < "2200"
    except (TypeError, ValueError):
        return False


def is_whole(allowed: range) -> Callable[[Any], bool]:
    return lambda value: type(value) is int and value in allowed


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e10 and math.isfinite(value)


def _is_rule(value: Any) -> bool:
    return type(value) is list and 0 < len(value) < 10 and all(map(is_whole(range(9999)), value))


_NEEDED = ("id", "kind", "player", "day", "at")
_CHECKS: Mapping[str, Callable[[Any], bool]] = {
    **dict.fromkeys(("id", "player", "match", "of", "other"), is_id),
    **dict.fromkeys(("at", "span_s", "uptime_s", "lead_s"), _is_number),
    **dict.fromkeys(
        ("doubt", "open", "dated", "typed", "typed_too"), lambda value: type(value) is bool
    ),
    **dict.fromkeys(("by", "boot"), lambda v: type(v) is str and len(v) <= 2 * LONGEST_NAME),
    "kind": lambda value: value in KINDS,
    "day": is_day,
    "count": is_whole(range(-100_000, 100_000)),
    "sensed": is_whole(range(100_000)),
    "game": is_whole(range(MOST_GAMES + 1)),
    "version": is_whole(range(2**31)),
    "age": is_whole(range(AGES.start, 200)),
    "rule": _is_rule,
}


def checked(record: Any) -> Record:
    """One that came from outside."""
    if not isinstance(record, dict):
        raise InputError("a record must be a JSON object")
    for key in (*_NEEDED, *record):
        if key not in _CHECKS:
            raise InputError(f"a record has the unknown key {key[:20]!r}; upgrade this armcoach")
        if not _CHECKS[key](record.get(key)):
            raise InputError(f"a record's {key} is missing or wrong")
    if record.get("count", 0) < 0 and record["kind"] != "moved":
        raise InputError("a record's count is below 0")
    return record


def as_text(record: Record) -> str:
    return json.dumps(record, separators=(",", ":"), sort_keys=True)


def outranks(new: Record, old: Record | None) -> bool:
    """The text settles a tie, so that every device keeps the same one."""
    return old is None or _rank(new) > _rank(old)


def _rank(record: Record) -> tuple[int, str]:
    return record.get("version", 0), as_text(record)


def under_rule(record: Record, age: int | None, limit: AgeLimit | None) -> Record:
    """So that neither a birthday nor a new table scores it again."""
    rule = {"age": age, "rule": limit and [limit.daily_pitches, *limit.rest_from]}
    return {key: value for key, value in (record | rule).items() if value is not None}
