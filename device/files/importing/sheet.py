"""A file's rows as numbers, and the timed tracks that are cut from them."""

import copy
import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from device.files.importing.rates import Stated
from device.files.importing.spool import Block, Spool
from device.files.importing.stamps import STAMPED
from device.files.importing.timeline import GIVE_RATE, Timeline, timeline
from device.files.importing.track import Track
from device.files.recording import fingerprints
from device.files.table import Numbered
from device.files.units import LARGEST_READING
from models.samples import Array, InputError

MOST_MISMATCH = 8.0  # times; packets and several sensors in turn explain less
LARGEST_VALUE = 100 * LARGEST_READING  # thousandths of a degree a second run to millions


class NoSamplesError(InputError):
    """A logger leaves such a file for a sensor that was switched off."""


@dataclass(frozen=True)
class Clock:
    column: str
    unit: str | float | None  # a label, or the seconds in a tick


@dataclass(frozen=True)
class Timed:
    tracks: list[Track]
    restarted_clock: str | None  # names the clock, if it restarted
    by_files_rate: bool = False  # the file's one stated rate is all that times the rows


class Sheet:
    """Kept in a scratch file, each row with its line number first."""

    def __init__(
        self, path: Path, scratch: Path, names: Sequence[str], blocks: Iterable[Numbered]
    ) -> None:
        self._path, self._scratch = path, scratch
        self._index = {name: index for index, name in enumerate(names, 1)}
        cells = (np.column_stack(numbered).astype(float) for numbered in blocks)
        self._cells = Spool(scratch, (float, (len(names) + 1,)), cells)
        if len(self._cells) < 2:
            raise NoSamplesError(f"{path}: there are fewer than two samples")

    def __len__(self) -> int:
        return len(self._cells)

    def column(self, name: str) -> Iterator[Array]:
        return (block[:, self._index[name]] for block in self._cells.blocks())

    def where(self, name: str, value: float) -> "Sheet":
        """The rows with this value in that column."""
        part, column = copy.copy(self), self._index[name]
        part._cells = self._cells.like(b[b[:, column] == value] for b in self._cells.blocks())
        return part

    def timed(
        self,
        triples: Sequence[Sequence[str]],
        clocks: Sequence[Clock],
        rate_hz: float | None,
        stated: Stated | None = None,
    ) -> Timed:
        """A track for each triple of columns, at `rate_hz`, on the best clock, or as stated."""
        names = [name for triple in triples for name in triple]
        self._check(names)
        if rate_hz:
            logging.info("%s: assumed even steps at %g Hz", self._path, rate_hz)
            return Timed([self._track(self._evenly(rate_hz), triple) for triple in triples], None)
        try:
            line, clock = self._best(clocks, names)
            if stated and clock.unit is None:
                self._check_guess(line, clock, stated)
        except InputError as error:
            if not stated:
                raise
            if clocks:
                logging.warning("%s", str(error).partition(";")[0])
            logging.info("%s: %g Hz, as the file states (see --rate)", self._path, stated.rate_hz)
            if not stated.counter:
                parts = (self._filled(each) if stated.is_own else self for each in triples)
                tracks = [
                    p._track(p._evenly(stated.rate_hz), t)
                    for p, t in zip(parts, triples, strict=True)
                ]
                return Timed(tracks, None, not stated.is_own)
            line, clock = self._best([Clock(stated.counter, 1 / stated.rate_hz)], names)
        for note in line.notes:
            if note.startswith("line"):
                logging.warning("%s, %s", self._path, note)
            else:
                logging.info("%s: %s", self._path, note)
        tracks = [self._track(self._along(line), triple) for triple in triples]
        return Timed(tracks, f"{self._path}: {clock.column}" if line.restarted else None)

    def _check_guess(self, line: Timeline, clock: Clock, stated: Stated) -> None:
        """A clock with no unit may count a crystal's ticks."""
        steps = np.median(line.steps()) * stated.rate_hz if len(line.steps()) else 1.0
        if not 1 / MOST_MISMATCH < steps < MOST_MISMATCH:
            raise InputError(f"{self._path}: {clock.column} does not fit the stated rate")

    def _filled(self, names: Sequence[str]) -> "Sheet":
        part, blocks = copy.copy(self), self._cells.blocks()
        part._cells = self._cells.like(
            b[~np.isnan(self._columns(b, names)).all(axis=1)] for b in blocks
        )
        return part

    def _best(self, clocks: Sequence[Clock], names: Sequence[str]) -> tuple[Timeline, Clock]:
        """The first clock that times every row as it stands, or else the one least mended."""
        usable, problems = [], []
        for clock in clocks:
            stamped = Spool(self._scratch, STAMPED, self._stamped(clock, names))
            try:
                line = timeline(clock.column, clock.unit, stamped)
            except InputError as error:
                problems.append(str(error))
                continue
            usable.append((line, clock))
        if usable:
            return min(usable, key=lambda pair: _flaws(pair[0], len(self)))
        problem = problems[0] if problems else f"there is no time column; {GIVE_RATE}"
        raise InputError(f"{self._path}{',' if problem.startswith('line') else ':'} {problem}")

    def _columns(self, block: Array, names: Sequence[str]) -> Array:
        return block[:, [self._index[name] for name in names]]

    def _check(self, names: Sequence[str]) -> None:
        for block in self._cells.blocks():
            values = self._columns(block, names)
            if (wild := np.abs(values) > LARGEST_VALUE).any():
                row, column = np.argwhere(wild)[0]
                raise InputError(
                    f"{self._path}, line {block[row, 0]:.0f}: {names[column]} "
                    f"is {values[row, column]:g}, which no sensor reads; delete that line"
                )

    def _stamped(self, clock: Clock, names: Sequence[str]) -> Iterator[Block]:
        for start, block in zip(self._cells.starts(), self._cells.blocks(), strict=True):
            rows = np.empty(len(block), STAMPED)
            rows["row"], rows["line"] = start + np.arange(len(block)), block[:, 0]
            rows["t"] = block[:, self._index[clock.column]]
            rows["print"] = fingerprints(self._columns(block, names))
            yield rows

    def _evenly(self, rate_hz: float) -> Iterator[tuple[Array, Array]]:
        for start, block in zip(self._cells.starts(), self._cells.blocks(), strict=True):
            yield (start + np.arange(len(block))) / rate_hz, block

    def _along(self, line: Timeline) -> Iterator[tuple[Array, Array]]:
        return ((rows["t"], self._cells.take(rows["row"])) for rows in line.rows.blocks())

    def _track(self, timed: Iterable[tuple[Array, Array]], names: Sequence[str]) -> Track:
        """Without the rows that a logger left blank for another sensor's sample."""
        blocks = (np.column_stack([t, self._columns(cells, names)]) for t, cells in timed)
        return Track(self._scratch, (block[~np.isnan(block).any(axis=1)] for block in blocks))


def _flaws(line: Timeline, rows: int) -> tuple[bool, ...]:
    """Worst first. A receiver's clock jitters, where the sensor's own does not."""
    steps_s = line.steps()
    if not len(steps_s):
        return (True,) * 4
    low_s, usual_s, high_s = np.percentile(steps_s, [10, 50, 90])
    jitters = bool(high_s - low_s > usual_s / 2)
    return len(line.rows) < rows / 2, line.evened, jitters, line.restarted
