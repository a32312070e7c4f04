"""Reads a plan: which exercises, how many sets and repetitions, on which days."""

import logging
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from difflib import get_close_matches
from pathlib import Path

from device.files.table import Table, plain_name
from device.store.players import Player, name_key
from models.rehab.exercise_features import EXERCISES
from models.samples import InputError, Record

COLUMNS = ("exercise", "sets", "reps", "days", "player", "start")
# Those that a spreadsheet may save a date in, and that can be read only one way.
DATE_FORMS = ("%Y/%m/%d", "%Y.%m.%d", "%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%b %d, %Y", "%B %d, %Y")
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
SETS, REPS = range(1, 100), range(1, 1000)
_GROUPS = {"daily": range(7), "weekdays": range(5), "weekends": range(5, 7)}


@dataclass(frozen=True)
class Prescription:
    exercise: str
    sets: int
    reps: int
    weekdays: frozenset[int]  # Monday is 0
    player: str = ""  # everyone's
    start: date = date.min

    def is_due(self, day: date) -> bool:
        return day >= self.start and day.weekday() in self.weekdays

    def as_stored(self) -> Record:
        """For a player's profile."""
        counts = {"exercise": self.exercise, "sets": self.sets, "reps": self.reps}
        return counts | {"weekdays": sorted(self.weekdays), "start": self.start.isoformat()}

    @classmethod
    def from_stored(cls, row: Record) -> "Prescription":
        days, start = frozenset(row["weekdays"]), date.fromisoformat(row["start"])
        return cls(row["exercise"], row["sets"], row["reps"], days, start=start)


def plan_for(player: Player, plan: Sequence[Prescription]) -> list[Prescription]:
    """Their own, if a phone has set one. In a file, a row with their name replaces everyone's."""
    if player.plan is not None:
        return [Prescription.from_stored(row) for row in player.plan]
    keys = "", name_key(player.name)
    rows = [row for key in keys for row in plan if name_key(row.player) == key]
    return list({row.exercise: row for row in rows}.values())


def exercises_of(player: Player) -> list[str]:
    """Those that the device can name for them."""
    return list(dict.fromkeys([*EXERCISES, *player.taught_exercises]))


def read_plan(path: Path) -> list[Prescription]:
    table = Table(
        path, lambda names: {"exercise", "sets", "reps"} <= set(names), "exercise, sets and reps"
    )
    for name in set(table.names) - set(COLUMNS):
        # A column of notes does no harm, but a misspelt one would change the plan unseen.
        if close := get_close_matches(name, set(COLUMNS) - set(table.names), 1, cutoff=0.75):
            logging.warning("%s: the column %s is ignored; did you mean %s?", path, name, close[0])
    plan: list[Prescription] = []
    for line, row in table.rows():
        if (exercise := plain_name(row["exercise"])) not in EXERCISES:
            raise table.error(
                line, f"exercise is {row['exercise']!r}; it must be one of {', '.join(EXERCISES)}"
            )
        sets, reps = (table.number(line, column, row[column]) for column in ("sets", "reps"))
        if not (sets in SETS and reps in REPS):
            raise table.error(line, "sets and reps must be whole numbers from 1 up")
        try:
            days = weekdays(row.get("days") or "daily")
            start = _date(row["start"]) if row.get("start") else date.min
        except InputError as error:
            raise table.error(line, str(error)) from None
        new = Prescription(exercise, int(sets), int(reps), days, row.get("player", ""), start)
        if any(
            old != new and old.exercise == exercise and old.player == new.player for old in plan
        ):
            raise table.error(line, f"{exercise} is prescribed twice; keep one row for it")
        if new not in plan:
            plan.append(new)
    if not plan:
        raise InputError(f"{path}: it lists no exercises")
    return plan


def weekdays(text: str) -> frozenset[int]:
    days: set[int] = set()
    for part in re.findall(r"[^\s,;/+&]+", re.sub(r"\s*[-\u2013]\s*", "-", text.lower())):
        if part in _GROUPS:
            days.update(_GROUPS[part])
            continue
        first, _, last = part.partition("-")
        start, end = _weekday(first), _weekday(last or first)
        days.update(day % 7 for day in range(start, start + (end - start) % 7 + 1))
    if not days:
        raise InputError(f"days is {text!r}; write them as mon wed fri, mon-fri or daily")
    return frozenset(days)


def _weekday(word: str) -> int:
    found = [
        n for n, name in enumerate(WEEKDAYS) if len(word) > 1 and name.startswith(word.rstrip("."))
    ]
    if len(found) != 1:
        raise InputError(f"days has {word!r}; write them as mon wed fri, mon-fri or daily")
    return found[0]


def _date(text: str) -> date:
    with suppress(ValueError):
        return date.fromisoformat(text)
    for form in DATE_FORMS:
        with suppress(ValueError):
            return datetime.strptime(text, form).date()
    # 01/02/2026 could be either of two days.
    raise InputError(f"start is {text!r}; write it as 2026-06-19")
