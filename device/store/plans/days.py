"""Days of the week and dates, as people and spreadsheets write them in a plan."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, timedelta
from typing import TYPE_CHECKING

from models.samples import InputError

if TYPE_CHECKING:
    from device.files.table import Table

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MONTHS = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
)  # fmt: skip
YEARS = range(2000, 2100)  # a start outside them is a slip, or a count in the wrong column
_SERIAL_ZERO = date(1899, 12, 30)  # spreadsheets count their days from it
_EARLIEST_SHORT_YEAR = 20  # no plan is older, so 26/06/01 begins with its year
_TIME_OF_DAY = r"(?:(?<=\d)t|[\s,]+)(?:at\s+)?\d{1,2}:\d\d.*"
_DAY_FIRST, _MONTH_FIRST, _SURE = "day first", "month first", "sure"
_GROUPS = {"daily": range(7), "weekdays": range(5), "weekends": range(5, 7)}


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


def starts_of(table: Table, cells: Mapping[int, str]) -> dict[int, date]:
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
