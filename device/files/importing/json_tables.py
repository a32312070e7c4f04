"""Lays the samples of a JSON file out as tables, which are then read like any others.

Samples are found by their shape: rows beside a list of names, a list for each column, a list of
objects, or packets that each hold several samples.
"""

import csv
import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from pathlib import Path
from statistics import median
from typing import Any

from device.files.importing import headers, rates
from device.files.table import plain_name
from device.files.text import read_start
from models.samples import InputError

ENDINGS = (".json", ".jsonl", ".ndjson")
LARGEST_MB = 16  # it is read whole, which takes ten times as much memory
MOST_TABLES, MOST_COLUMNS, DEEPEST = 32, 200, 12
Keys = tuple[str, ...]
Row = dict[Keys, Any]


def unpack(path: Path, folder: Path, is_named: bool) -> list[Path]:
    """The tables, written into the folder. A file that is not JSON is its own table."""
    is_json = path.name.lower().removesuffix(".gz").endswith(ENDINGS)
    try:
        document = _read(path, is_json)
    except (ValueError, RecursionError) as error:  # InputError is one
        if not is_json:
            return [path]
        problem = "it is nested too deeply" if isinstance(error, RecursionError) else error
        raise InputError(f"{path}: cannot be read as JSON: {str(problem)[:120]}") from None
    tables: dict[tuple[Keys, frozenset[Keys]], list[Row]] = defaultdict(list)
    notes = [f"{keys[-1]}: {value}" for keys, value in _cells(document, ()) if keys]
    for place, row in _rows(document, ()):
        if len(tables) < MOST_TABLES and len(row) <= MOST_COLUMNS:
            tables[place, frozenset(row)].append(row)
    written = []
    for number, ((place, _), rows) in enumerate(tables.items(), 1):
        names = _names(list(rows[0]))
        if len(rows) > 1 and headers.is_header([plain_name(name) for name in names.values()]):
            title = re.sub(r"\W+", "_", " ".join([path.name.partition(".")[0], *place]))[-100:]
            written.append(folder / f"{title}-{number}.csv")
            _write(written[-1], rates.in_text(notes), names, rows)
    if is_named and not written:
        raise InputError(f"{path}: found no samples with {headers.EXPECTED}")
    return written


def _read(path: Path, is_json: bool) -> Any:
    if not (is_json or re.match(r'\s*(\{\s*"|\[\s*[\[{])', read_start(path, 1)[0])):
        raise ValueError
    text, is_whole = read_start(path, LARGEST_MB << 20)
    if not is_whole:
        raise InputError(f"it is over {LARGEST_MB} MB; export it as CSV")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if not (is_json and error.msg == "Extra data"):
            raise
    return json.loads(f"[{','.join(filter(str.strip, text.splitlines()))}]")  # one on each line


def _cells(value: Any, keys: Keys) -> Iterator[tuple[Keys, Any]]:
    """The single values. Three numbers in a list are x, y and z."""
    if isinstance(value, dict):
        for key, inner in value.items() if len(keys) < DEEPEST else ():
            yield from _cells(inner, (*keys, key))
    elif _is_vector(value, keys):
        yield from zip(((*keys, axis) for axis in "xyz"), value, strict=True)
    elif not isinstance(value, list):
        yield keys, value


def _is_vector(value: Any, keys: Keys) -> bool:
    is_axis = bool(keys) and re.search(r"(^[ag]?|[\W_]|acc|accel|gyro?)[xyz]$", keys[-1].lower())
    return _is_flat(value) and len(value) == 3 and not is_axis


def _is_flat(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(each, dict | list) for each in value)


def _lists(value: Any, keys: Keys) -> Iterator[tuple[Keys, list[Any]]]:
    if isinstance(value, dict):
        for key, inner in value.items() if len(keys) < DEEPEST else ():
            yield from _lists(inner, (*keys, key))
    elif isinstance(value, list) and value and not _is_vector(value, keys):
        yield keys, value


def _rows(document: Any, place: Keys) -> Iterator[tuple[Keys, Row]]:
    lists = dict(islice(_lists(document, ()), MOST_COLUMNS))
    columns: dict[int, Row] = defaultdict(dict)
    for keys, items in lists.items():
        if _is_flat(items):
            columns[len(items)][keys] = items
        elif all(isinstance(item, dict) for item in items):
            yield from ((place + keys, row) for row in _samples(items))
        elif all(map(_is_flat, items)):
            if names := _column_names([items[0], *lists.values()], len(items[-1])):
                body = items[1:] if items[0] == [name for (name,) in names] else items
                yield from ((place + keys, dict(zip(names, row, strict=False))) for row in body)
            elif len(items[0]) == 3:
                columns[len(items)] |= {
                    (*keys, a): [(*r, "", "", "")[i] for r in items] for i, a in enumerate("xyz")
                }
    for table in columns.values():
        yield from (
            (place, dict(zip(table, row, strict=True))) for row in zip(*table.values(), strict=True)
        )


def _column_names(lists: Sequence[list[Any]], count: int) -> list[Keys] | None:
    def name(item: Any) -> str | None:
        if not isinstance(item, dict):
            return item if isinstance(item, str) else None
        unit = item.get("units", item.get("unit"))
        return item.get("name") and f"{item['name']}{f' ({unit})' if unit else ''}"

    for items in (items for items in lists if len(items) == count):
        if all(names := [name(item) for item in items]):
            return [(str(each),) for each in names]
    return None


def _samples(records: list[dict[str, Any]]) -> Iterator[Row]:
    """A packet's time is that of its first sample, and the others follow evenly."""
    streams: dict[tuple[frozenset[Keys], str], list[tuple[Row, list[Row]]]] = defaultdict(list)
    for record in records:
        own, lists = dict(_cells(record, ())), dict(_lists(record, ()))
        if not lists:
            yield own
        by_count: dict[int, list[Keys]] = defaultdict(list)
        for keys, items in lists.items():
            by_count[len(items)].append(keys)
        device = "".join(
            str(v)
            for k, v in own.items()
            if headers.device_column([plain_name(k[-1])]) and isinstance(v, str)
        )
        for count, group in by_count.items():
            rows = [
                {k: v for keys in group for k, v in _cells(lists[keys][at], keys)}
                for at in range(count)
            ]
            streams[frozenset(group), device].append((own, rows))
    for packets in streams.values():
        clocks = [keys for keys in packets[0][0] if headers.clock_columns([plain_name(keys[-1])])]
        steps = {clock: _step(packets, clock) for clock in clocks}
        for own, rows in packets:
            for at, row in enumerate(rows):
                times = {c: own[c] + at * s for c, s in steps.items() if s}
                yield own | times | row


def _step(packets: list[tuple[Row, list[Row]]], clock: Keys) -> float | None:
    if len(packets) < 2 or not all(
        type(own.get(clock)) in (int, float) and abs(own[clock]) < 1e20 for own, _ in packets
    ):
        return None
    steps = [(b[clock] - a[clock]) / len(rows) for (a, rows), (b, _) in pairwise(packets)]
    return float(median(steps))


def _names(columns: list[Keys]) -> dict[Keys, str]:
    """As little of each one's place as tells them apart."""
    for depth in range(1, DEEPEST + 2):
        names = {
            keys: "_".join(keys[-depth - (keys[-1].lower() in ("x", "y", "z")) :])
            for keys in columns
            if keys
        }
        if len(set(names.values())) == len(names):
            break
    return names


def _write(path: Path, rates_hz: set[float], names: dict[Keys, str], rows: list[Row]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        file.writelines(f"rate: {rate_hz:g} Hz\n" for rate_hz in sorted(rates_hz)[:2])
        lines = [names.values(), *([row[keys] for keys in names] for row in rows)]
        csv.writer(file).writerows([" ".join(str(cell).split()) for cell in line] for line in lines)
