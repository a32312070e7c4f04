"""Passes over a log's stamped rows, most of which mark the rows that have one fault."""

import math
from collections.abc import Iterator

import numpy as np

from device.files.importing.spool import Block, Spool
from models.samples import Array, Mask

NEAR_STEPS = 32  # a row that is this near its place was only delivered late
MOST_COMPARED_BLOCKS = 8  # so that the time stays linear, whatever the clock does
# A row's place in its sheet, its line in the file, its time and a fingerprint of its readings.
STAMPED = np.dtype([("row", np.int64), ("line", np.int64), ("t", float), ("print", np.uint64)])

Marked = Iterator[tuple[Block, Mask]]


def time_at(rows: Spool, row: int) -> float:
    return float(rows.read(row, 1)["t"][0])


def overlapping(rows: Spool) -> Iterator[Block]:
    """Each block after the first begins with the last row of the one before."""
    last = np.empty(0, STAMPED)
    for block in rows.blocks():
        yield np.concatenate([last, block])
        last = block[-1:]


def clock_moves(rows: Spool) -> Iterator[tuple[Block, Array]]:
    """Blocks, and how far the clock moved to reach each row."""
    last = None
    for block in rows.blocks():
        yield block, np.diff(block["t"], prepend=block["t"][0] if last is None else last)
        last = block["t"][-1]


def count_marked(marked: Marked) -> tuple[int, int]:
    """How many rows are marked, and the line of the first."""
    count = line = 0
    for block, which in marked:
        if not count and which.any():
            line = int(block["line"][which.argmax()])
        count += int(which.sum())
    return count, line


def timeless(rows: Spool) -> Marked:
    return ((block, np.isnan(block["t"])) for block in rows.blocks())


def clashes(rows: Spool) -> Marked:
    for block in overlapping(rows):
        yield block[:-1], (np.diff(block["t"]) == 0) & (np.diff(block["print"]) != 0)


def same_times(rows: Spool) -> Marked:
    last = -math.inf
    for block in rows.blocks():
        yield block, np.diff(block["t"], prepend=last) == 0
        last = block["t"][-1]


def falls(rows: Spool, step_s: float) -> Marked:
    return ((block, moves < -NEAR_STEPS * step_s) for block, moves in clock_moves(rows))


def late(rows: Spool) -> Marked:
    latest = -math.inf
    for block in rows.blocks():
        highs = np.maximum(np.maximum.accumulate(block["t"]), latest)
        yield block, block["t"] < highs
        latest = highs[-1]


def repeats(rows: Spool) -> Marked:
    """Rows with the time and readings of an earlier one, as in a joined file."""

    def keys(block: Block) -> Block:
        mixed: Block = block["print"] ^ block["t"].view(np.uint64)
        return mixed

    spans: list[tuple[int, float, float]] = []
    for start, block in zip(rows.starts(), rows.blocks(), strict=True):
        low, high, own = block["t"].min(), block["t"].max(), keys(block)
        again = np.ones(len(block), bool)
        again[np.unique(own, return_index=True)[1]] = False
        sharing = [other for other, first, last in spans if first <= high and low <= last]
        for other in sharing[:MOST_COMPARED_BLOCKS]:
            again |= np.isin(own, keys(rows.read(other)))
        if not again.all():
            spans.append((start, low, high))
        yield block, again


def strays(rows: Spool, step_s: float) -> Marked:
    """Single rows whose time is damaged, as by a lost digit."""
    near_s = NEAR_STEPS * step_s
    for start, (block, moves) in zip(rows.starts(), clock_moves(rows), strict=True):
        end = min(start + len(block), len(rows) - 1)
        onward = np.diff(block["t"], append=time_at(rows, end))
        far = np.minimum(np.abs(moves), np.abs(onward)) > near_s
        yield block, far & (np.abs(moves + onward) <= near_s)
