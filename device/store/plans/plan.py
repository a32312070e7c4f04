"""Reads a plan: which exercises, how many sets and repetitions, on which days."""

from __future__ import annotations

import logging
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from device.store.players import Player, name_key
from models.rehab.names import EXERCISES, exercise_kind
from models.samples import InputError, Record

if TYPE_CHECKING:
    from device.files.table import Table

COLUMNS = ("exercise", "sets", "reps", "days", "player", "start")
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
SETS, REPS = range(1, 100), range(1, 1000)
MOST_ROWS, MOST_WARNINGS = 20_000, 20
MONTHS = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
)  # fmt: skip
YEARS = range(2000, 2100)  # a start outside them is a slip, or a count in the wrong column
_SERIAL_ZERO = date(1899, 12, 30)  # spreadsheets count their days from it
_EARLIEST_SHORT_YEAR = 20  # no plan is older, so 26/06/01 begins with its year
_TIME_OF_DAY = r"(?:(?<=\d)t|[\s,]+)(?:at\s+)?\d{1,2}:\d\d.*"
_DAY_FIRST, _MONTH_FIRST, _SURE = "day first", "month first", "sure"
_SUMS = ("total", "totals", "grand_total")  # a spreadsheet's last row, and no exercise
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
    def from_stored(cls, row: Record) -> Prescription:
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


def taught_by(players: Iterable[Player]) -> list[str]:
    """For `read_plan`, since a file's rows may be anyone's."""
    return [kind for player in players for kind in player.taught_exercises]


def read_plan(path: Path, taught: Collection[str] = ()) -> list[Prescription]:
    """An exercise beyond the seven and `taught` is warned of, since it may be taught later."""
    # Most devices have no plan file, and start sooner without these.
    from difflib import get_close_matches

    from device.files.table import Table, plain_name

    table = Table(
        path, lambda names: {"exercise", "sets", "reps"} <= set(names), "exercise, sets and reps"
    )
    for name in set(table.names) - set(COLUMNS):
        # A column of notes does no harm, but a misspelt one would change the plan unseen.
        if close := get_close_matches(name, set(COLUMNS) - set(table.names), 1, cutoff=0.75):
            logging.warning("%s: the column %s is ignored; did you mean %s?", path, name, close[0])
    plan: dict[tuple[str, str], Prescription] = {}
    if len(rows := list(islice(table.rows(), MOST_ROWS + 1))) > MOST_ROWS:
        raise InputError(f"{path}: a plan may have {MOST_ROWS:,} rows")
    rows = [(line, row) for line, row in rows if plain_name(row["exercise"]) not in _SUMS]
    known = {*EXERCISES, *taught}
    strange: set[str] = set()
    starts = _starts(table, {line: row["start"] for line, row in rows if row.get("start")})
    for line, row in rows:
        sets, reps = (table.number(line, column, row[column]) for column in ("sets", "reps"))
        if not (sets in SETS and reps in REPS):
            raise table.error(line, "sets and reps must be whole numbers from 1 up")
        try:
            days = weekdays(row.get("days") or "daily")
            exercise = exercise_kind(row["exercise"])
        except InputError as error:
            raise table.error(line, str(error)) from None
        if exercise not in known and exercise not in strange and len(strange) < MOST_WARNINGS:
            strange.add(exercise)
            close = get_close_matches(exercise, known, 1, cutoff=0.75)
            logging.warning(
                "%s, line %d: %s is not a standard exercise, so it counts only once it is taught%s",
                path, line, exercise, f"; did you mean {close[0]}?" if close else "",
            )  # fmt: skip
        start = starts.get(line, date.min)
        new = Prescription(exercise, int(sets), int(reps), days, row.get("player", ""), start)
        if plan.setdefault((exercise, new.player), new) != new:
            raise table.error(line, f"{exercise} is prescribed twice; keep one row for it")
    if not plan:
        raise InputError(f"{path}: it lists no exercises")
    return list(plan.values())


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


def _starts(table: Table, cells: Mapping[int, str]) -> dict[int, date]:
    """By line. One date such as 19/06/2026 shows which way round the file has all of them."""
    readings = {line: _readings(text) for line, text in cells.items()}
    shown = {order for each in readings.values() if len(each) == 1 for order in each} - {_SURE}
    starts = {}
    for line, each in readings.items():
        days = list(dict.fromkeys(each.values()))
        if not days:
            raise table.error(line, f"start is {cells[line]!r}; write it as 2026-06-19")
        if len(days) > 1 and len(shown) != 1:
            one, other = (f"{day.day} {MONTHS[day.month - 1]} {day.year}" for day in days)
            raise table.error(
                line,
                f"start is {cells[line]!r}, which is ambiguous: is it {one} or {other}? "
                f"Write the month's name, or {days[0]} or {days[1]}",
            )
        starts[line] = each[min(shown)] if len(days) > 1 else days[0]
    return starts


def _readings(cell: str) -> dict[str, date]:
    """The days that it could mean, by the order of day and month that each would need."""
    text = re.sub(_TIME_OF_DAY, "", cell.lower())
    if serial := re.fullmatch(r"(\d\d)[,.\s']?(\d{3})([.,]\d+)?", text):
        day = _SERIAL_ZERO + timedelta(int(serial[1] + serial[2]))
        return {_SURE: day} if day.year in YEARS else {}
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text)
    numbers, months = re.findall(r"\d+", text), []
    for word in re.findall(r"[a-z]{3,}", text):
        if not any(name.startswith(word) for name in WEEKDAYS):
            months += [str(n) for n, m in enumerate(MONTHS, 1) if m.lower().startswith(word)] or [
                ""
            ]
    if len(months) > 1 or len(numbers) + len(months) != 3:
        return {}
    first, last = numbers[0], numbers[-1]
    middle = months[0] if months else numbers[1]
    if len(first) == 4 or (len(last) <= 2 and int(last) < _EARLIEST_SHORT_YEAR):
        ways = {_SURE: (first, middle, last)}
    elif months or "." in text:  # no country that writes dots puts the month first
        ways = {_SURE: (last, middle, first)}
    else:
        ways = {_DAY_FIRST: (last, middle, first), _MONTH_FIRST: (last, first, middle)}
    found = {}
    for order, (year, month, day_of_month) in ways.items():
        with suppress(ValueError, OverflowError):
            is_short = len(year) == 2 and int(year) >= _EARLIEST_SHORT_YEAR
            found[order] = date(int(year) + YEARS[0] * is_short, int(month), int(day_of_month))
    return {order: day for order, day in found.items() if day.year in YEARS}
