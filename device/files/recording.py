"""Reads the recording format (docs/formats.md) as a stream of batches."""

import logging
import math
import os
from collections import deque
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from device.files.setup import Setup
from device.files.table import Numbered, Table
from device.files.text import ForeignFileError, read_lines
from device.files.units import LARGEST_READING, UnitCheck
from models.motion.thresholds import GAP_S
from models.samples import ARM_SEGMENTS, CHANNELS, SEGMENTS, Array, Batch, InputError, Mask

# Loggers that round their clock repeat a time now and then. Beyond this, samples would be lost.
MOST_CLASHING_SHARE = 0.05
LONGEST_REPEAT_ROWS = 1 << 17
STUCK_SHARE = 0.9
SWING_DPS = 300.0
SMALL_BLOCK_BYTES = 1 << 15  # slower than the usual block, which takes 8 MB more to parse
_IMPORT_HINT = "For another logger's export, use `armcoach import`"


def read_recording(
    path: str | os.PathLike[str], needed: Sequence[str] = (), *, block_bytes: int | None = None
) -> Iterator[Batch]:
    """Every sensor in the file, in flat memory. `needed` names those that must be there.

    Raises InputError for what cannot be read safely, and logs a warning for what was bridged.
    """
    table = _open(Path(path), block_bytes)
    segments = _segments(table)
    for segment in needed:
        if segment not in segments:
            hint = "; --mode count needs only one" if set(segments) & set(ARM_SEGMENTS) else ""
            raise InputError(
                f"{path}: there is no {segment} sensor (columns {segment}_ax to {segment}_gz){hint}"
            )
    names = [f"{segment}_{channel}" for segment in segments for channel in CHANNELS]
    checks = {segment: UnitCheck(segment) for segment in segments}
    notes = Notes(table)
    for lines, values in _in_time_order(table, names, notes):
        if (wild := np.abs(values[:, 1:]) > LARGEST_READING).any():
            row, column = np.argwhere(wild)[0]
            raise table.error(
                lines[row], f"{names[column]} is {values[row, column + 1]:g}, which no sensor reads"
            )
        # Column by column in memory, a test of each row takes a tenth of the time.
        t, values = values[:, 0].copy(), np.asfortranarray(values[:, 1:])
        readings = {s: values[:, 6 * i : 6 * i + 6] for i, s in enumerate(segments)}
        for segment, check in checks.items():
            dead = (readings[segment] == 0.0).all(axis=1)
            readings[segment][dead] = np.nan
            notes.add(lines[dead], f"the {segment} sensor reads all zeros; treated as lost samples")
            notes.add(lines[_stuck(segment, readings)], f"the {segment} sensor looks stuck")
            lost = np.isnan(readings[segment]).any(axis=1)
            notes.add(
                lines[lost & ~dead], f"{segment} values are missing or NaN; treated as lost samples"
            )
            whole = ~lost if lost.any() else slice(None)
            if problem := check.problem(t[whole], readings[segment][whole]):
                raise table.error(lines[0], problem)
        yield Batch(t, {segment: np.ascontiguousarray(own) for segment, own in readings.items()})
    notes.warn()
    for segment in needed:
        if not checks[segment].samples:
            raise InputError(f"{path}: the {segment} sensor has no whole sample")


def _stuck(segment: str, readings: dict[str, Array]) -> Mask:
    """Rows on which a sensor repeats itself exactly while another one swings."""
    repeats = np.append(False, (readings[segment][1:] == readings[segment][:-1]).all(axis=1))
    if repeats.mean() < STUCK_SHARE:
        return np.zeros_like(repeats)
    swings = [np.abs(r[:, 3:]).max(axis=1) > SWING_DPS for s, r in readings.items() if s != segment]
    return repeats & np.any(swings, axis=0)


def segments_in(path: Path) -> list[str]:
    return _segments(_open(path))


def is_recording(path: Path) -> bool:
    try:
        return path.is_file() and bool(segments_in(path))
    except InputError:
        return False


def read_setup(path: Path) -> Setup | None:
    """How the device was set when it made this recording, if it was the device that did."""
    if not path.is_file():  # a pipe can be read only once
        return None
    table = _open(path, SMALL_BLOCK_BYTES)
    if "setup" not in table.names:
        return None
    for line, row in table.rows():
        try:
            return Setup.from_text(row.get("setup", ""))
        except InputError as error:
            raise table.error(line, str(error)) from None
    return None


def read_columns(path: Path, names: Sequence[str]) -> dict[str, Array]:
    """Those of these extra columns that the file has, row for row with `read_recording`."""
    table = _open(path)
    if not (present := [name for name in names if name in table.names]):
        return {}
    values = np.concatenate([block for _, block in _in_time_order(table, present, Notes(table))])
    return dict(zip(present, values.T[1:], strict=True))


def _open(path: Path, block_bytes: int | None = None) -> Table:
    def is_header(names: list[str]) -> bool:
        return len(names) > 1 and ("t" in names or any(f"{s}_ax" in names for s in SEGMENTS))

    try:
        read = partial(read_lines, block_bytes=block_bytes)
        table = Table(path, is_header, "t and a sensor's columns, such as forearm_ax", read)
    except ForeignFileError as error:
        raise InputError(f"{error}. {_IMPORT_HINT}") from None
    if "t" not in table.names:
        raise InputError(f"{path}: the header has no column t (time in seconds)")
    return table


def _segments(table: Table) -> list[str]:
    found = []
    for segment in SEGMENTS:
        missing = [f"{segment}_{c}" for c in CHANNELS if f"{segment}_{c}" not in table.names]
        if not missing:
            found.append(segment)
        elif len(missing) < len(CHANNELS):
            raise InputError(f"{table.path}: the header has no column {', '.join(missing)}")
    if not found:
        problem = "the header has no sensor columns, such as forearm_ax"
        raise InputError(f"{table.path}: {problem}. {_IMPORT_HINT}")
    return found


class Notes:
    """Collects what was bridged, so that each kind is told once."""

    def __init__(self, table: Table) -> None:
        self._path = table.path
        self._seen: dict[str, tuple[int, int]] = {}

    def add(self, lines: NDArray[np.int_], what: str) -> None:
        if len(lines):
            first, count = self._seen.get(what, (int(lines[0]), 0))
            self._seen[what] = first, count + len(lines)

    def warn(self) -> None:
        for what, (first, count) in self._seen.items():
            more = f" and {count - 1} more" if count > 1 else ""
            logging.warning("%s, line %d%s: %s", self._path, first, more, what)


class _Recent:
    """Fingerprints of the latest rows, to tell a repeated block from a clock that was reset."""

    def __init__(self) -> None:
        self._blocks: deque[NDArray[np.uint32]] = deque()
        self._rows = 0

    def add(self, values: Array) -> None:
        self._blocks.append(_short_prints(values))
        self._rows += len(values)
        while self._rows - len(self._blocks[0]) > LONGEST_REPEAT_ROWS:
            self._rows -= len(self._blocks.popleft())

    def holds(self, values: Array) -> Mask:
        return np.isin(_short_prints(values), np.concatenate(self._blocks))


def _short_prints(values: Array) -> NDArray[np.uint32]:
    """Half the memory. A reset passes for a repeat only if every one of its rows is mistaken."""
    return (fingerprints(values) >> np.uint64(32)).astype(np.uint32)


def fingerprints(values: Array) -> NDArray[np.uint64]:
    """One number for each row, the same for rows that are the same."""
    bits = np.ascontiguousarray(np.where(np.isnan(values), 0.0, values + 0.0)).view(np.uint64)
    odd = np.cumprod(np.full(values.shape[1], 0x9E3779B97F4A7C15, np.uint64))
    return ((bits ^ (bits >> np.uint64(32))) * odd).sum(axis=1)


def _in_time_order(table: Table, names: list[str], notes: Notes) -> Iterator[Numbered]:
    """Blocks of t and these columns, with t strictly rising."""
    latest_t, recent = -math.inf, _Recent()
    for lines, values in table.numbers(["t", *names]):
        timeless = np.isnan(values[:, 0])
        notes.add(lines[timeless], "t is missing or NaN; the row is left out")
        lines, values = lines[~timeless], values[~timeless]
        if not len(lines):
            continue
        t = values[:, 0]
        before_t = np.maximum.accumulate(np.append(latest_t, t[:-1]))
        fresh = t > before_t
        recent.add(values[fresh])
        if not fresh.all():
            unseen = ~fresh
            unseen[~fresh] = ~recent.holds(values[~fresh])
            if (backward := unseen & (t < before_t)).any():
                row = int(backward.argmax())
                raise table.error(
                    lines[row], f"time runs backward, from {before_t[row]} to {t[row]}"
                )
            if unseen.sum() > max(MOST_CLASHING_SHARE * len(lines), 3):
                raise table.error(
                    lines[unseen][0], "different samples share one time; save t with more decimals"
                )
        notes.add(lines[~fresh], "the time is repeated; the row is left out")
        gaps = (t - GAP_S > before_t) & np.isfinite(before_t)
        notes.add(lines[gaps], "a gap in time; steps inside it are not judged")
        latest_t = max(latest_t, float(t.max()))
        if fresh.any():
            yield lines[fresh], values[fresh]
    if latest_t == -math.inf:
        raise InputError(f"{table.path}: there is a header but no samples")
