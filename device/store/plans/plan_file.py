"""Reads a plan from a spreadsheet."""

import logging
import re
from collections.abc import Callable, Collection
from datetime import date
from difflib import get_close_matches
from itertools import count, islice, starmap
from pathlib import Path

from device.files.table import Table, plain_name
from device.store.plans.days import starts_of, weekdays
from device.store.plans.plan import HOW_WORDS, REPS, SETS, Prescription, read_how
from device.store.players import name_key
from models.rehab.names import STANDARD, exercise_kind
from models.samples import InputError, Record

COLUMNS = ("exercise", "sets", "reps", "days", "player", "start", *HOW_WORDS)
MOST_ROWS, MOST_WARNINGS = 20_000, 20
_TIME_UNITS = "s|secs?|seconds?|mins?|minutes?"
_SUMS = ("total", "totals", "grand_total")  # a spreadsheet's last row, and no exercise


def read_plan(
    path: Path,
    taught: Collection[str] = (),
    for_player: str | None = None,
    on_ignored: Callable[[str], None] = lambda _: None,
) -> list[Prescription]:
    """An exercise that is neither standard nor `taught` is warned of. It may be taught later.

    Whoever loads it `for_player` sees no log, so a doubt about that player's plan is an error.
    """

    warnings = count()

    def doubt(text: str, whose: str = "") -> None:
        if for_player is not None and name_key(whose) in ("", name_key(for_player)):
            raise InputError(text)
        if next(warnings) < MOST_WARNINGS:
            logging.warning("%s", text)

    table = Table(
        path, lambda names: {"exercise", "sets", "reps"} <= set(names), "exercise, sets and reps"
    )
    names = {_name_and_unit(column)[0] for column in table.names}
    for name in sorted(names - {"", *COLUMNS}):
        # A column of notes or links does no harm, but a misspelt one would change the plan unseen.
        if close := get_close_matches(name, set(COLUMNS) - names - {"like"}, 1, cutoff=0.75):
            doubt(f"{path}: the column {name} is ignored; did you mean {close[0]}?")
        on_ignored(name)
    plan: dict[tuple[str, str], Prescription] = {}
    if len(rows := list(islice(table.rows(), MOST_ROWS + 1))) > MOST_ROWS:
        raise InputError(f"{path}: a plan may have {MOST_ROWS:,} rows")
    cells = {line: list(starmap(_with_unit, row.items())) for line, row in rows}
    rows = [
        (n, dict(cells[n]) | row) for n, row in rows if plain_name(row["exercise"]) not in _SUMS
    ]
    known = {*STANDARD, *taught}
    strange: set[tuple[str, str]] = set()
    starts = starts_of(table, {line: row["start"] for line, row in rows if row.get("start")})
    for line, row in rows:
        sets, reps = (table.number(line, column, row[column]) for column in ("sets", "reps"))
        if not (sets in SETS and reps in REPS):
            raise table.error(line, "sets and reps must be whole numbers from 1 up")
        try:
            days = weekdays(row.get("days") or "daily")
            exercise = exercise_kind(row["exercise"])
            who, start = row.get("player", ""), starts.get(line, date.min)
            how, wrong = _readable(cells[line])
            new = Prescription(exercise, int(sets), int(reps), days, who, start, **how)
        except InputError as error:
            raise table.error(line, str(error)) from None
        for problem in wrong:
            doubt(str(table.error(line, problem)), who)
        if (
            not (exercise in known or (exercise, who) in strange or new.movement)
            and len(strange) < MOST_WARNINGS
        ):
            strange.add((exercise, who))
            close = get_close_matches(exercise, known, 1, cutoff=0.75)
            doubt(
                f"{path}, line {line}: {exercise} is not a standard exercise, so it counts only "
                f"once it is taught or described{f'; did you mean {close[0]}?' if close else ''}",
                who,
            )
        if plan.setdefault((exercise, new.player), new) != new:
            raise table.error(line, f"{exercise} is prescribed twice; keep one row for it")
    if not plan:
        raise InputError(f"{path}: it lists no exercises")
    return list(plan.values())


def _readable(cells: list[tuple[str, str]]) -> tuple[Record, list[str]]:
    """Earlier releases ignored these columns, so no text in one may keep a device from starting."""
    kept: list[tuple[str, str]] = []
    how: Record = {}
    wrong = []
    for cell in (each for each in cells if each[0] in HOW_WORDS):
        try:
            how = read_how([*kept, cell])
            kept.append(cell)
        except InputError as error:
            wrong.append(str(error))
    return how, wrong


def _name_and_unit(column: str) -> tuple[str, str]:
    """`Rest (min)` and `rest_min` are both `rest`, in minutes."""
    name = re.sub(rf"_?[(\[].*|_(in_)?({_TIME_UNITS}|deg|degrees)$", "", column)
    unit = re.search(rf"(?<![a-z])({_TIME_UNITS})(?![a-z])", column[len(name) :])
    return name, unit[0] if unit else ""


def _with_unit(column: str, cell: str) -> tuple[str, str]:
    """A cell's own unit comes before its column's."""
    name, unit = _name_and_unit(column)
    is_time = HOW_WORDS.get(name, "").endswith("_s")
    return name, f"{cell} {unit}" if is_time and cell[-1:].isdigit() else cell
