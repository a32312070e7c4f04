"""Turns a time column, as people log it, into rising seconds.

Each step is a pass over a scratch file, so that memory does not grow with the log.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from device.files.importing import stamps
from device.files.importing.headers import SECONDS_IN
from device.files.importing.spool import Block, Spool, sample
from device.files.importing.stamps import NEAR_STEPS, Marked
from device.files.importing.track import EPOCH_S
from models.samples import Array, InputError

GIVE_RATE = "give the rows a second with --rate"
STEPS_S = (2.5e-4, 0.25)  # a thousandfold span, so that only one unit of time fits
# Counters of so many bits, and the seconds in a minute, an hour, half a day and a day.
WRAPS = (2**15, 2**16, 2**24, 2**31, 2**32, 60, 3600, 43_200, 86_400)
MOST_CLASHING_SHARE = 0.05
MOST_LATE_SHARE = 0.2
MOST_DELAY_S = 0.15  # by which a radio or a serial port holds rows back
RESTART_GAP_S = 1.0  # the true pause is unknown; this is enough that nothing is judged across it
LONGEST_BOOT_S = 30.0
MOST_MOVED_ROWS = 65_536  # that belong in one place, and so are sorted in memory together


@dataclass
class Timeline:
    """Which rows to take, in order, and their times."""

    rows: Spool  # of STAMPED
    restarted: bool = False
    evened: bool = False  # the clock was too coarse to time each row
    notes: list[str] = field(default_factory=list)

    def steps(self) -> Array:
        """A sample of the steps from row to row."""
        return sample((np.diff(b["t"]) for b in stamps.overlapping(self.rows)), len(self.rows))

    def note(self, marked: Marked, what: str) -> int:
        count, line = stamps.count_marked(marked)
        if count:
            more = f" and {count - 1} more" if count > 1 else ""
            self.notes.append(f"line {line}{more}: {what}")
        return count

    def drop(self, mark: Callable[[Spool], Marked], why: str) -> None:
        if self.note(mark(self.rows), f"{why}; the row is left out"):
            self.rows = self.rows.like(block[~which] for block, which in mark(self.rows))


def timeline(name: str, unit: str | float | None, rows: Spool) -> Timeline:
    """`rows` are STAMPED with the clock's ticks. Raises InputError if the clock is no use."""
    line = Timeline(rows)
    line.drop(stamps.timeless, f"{name} is missing")
    step_s = _to_seconds(line, name, unit)
    rows = line.rows

    clashes, clash_line = stamps.count_marked(stamps.clashes(rows))
    clashing = clashes > max(MOST_CLASHING_SHARE * (len(rows) - 1), 3)
    mean_step_s = (stamps.time_at(rows, len(rows) - 1) - stamps.time_at(rows, 0)) / (len(rows) - 1)
    if clashing or np.median(line.steps()) < 0.25 * mean_step_s:
        if (even := _evened(rows, step_s)) is not None:
            line.rows, line.evened = even, True
            line.notes.append(f"{name} stamps rows in bursts; assumed even steps (see --rate)")
            return line
        if clashing:
            raise InputError(f"line {clash_line}: different samples share one time; {GIVE_RATE}")

    line.drop(stamps.repeats, "the time is repeated")
    line.drop(lambda r: stamps.strays(r, step_s), f"{name} is far from that of the rows around it")
    if stamps.count_marked(stamps.falls(line.rows, step_s))[0] and not _fill_holes(
        line.rows, step_s
    ):
        _restart(line, name, step_s)
    if line.note(stamps.late(line.rows), "out of order; put in its place"):
        line.rows = line.rows.like(_in_order(line.rows, name))
    same, same_line = stamps.count_marked(stamps.same_times(line.rows))
    if same > max(MOST_CLASHING_SHARE * len(line.rows), 3):
        raise InputError(f"line {same_line}: different samples share one time; {GIVE_RATE}")
    line.drop(stamps.same_times, "the time is repeated")
    return line


def _to_seconds(line: Timeline, name: str, unit: str | float | None) -> float:
    """Puts the oldest row first and unwraps the clock. Returns its usual step."""
    rows = line.rows
    moving = sum(np.count_nonzero(moves != 0) for _, moves in stamps.clock_moves(rows))
    falling = sum(np.count_nonzero(moves < 0) for _, moves in stamps.clock_moves(rows))
    if not moving:
        raise InputError(f"{name} does not advance; {GIVE_RATE}")
    step = float(
        np.median(sample((np.abs(m[m != 0]) for _, m in stamps.clock_moves(rows)), int(moving)))
    )
    if falling / moving > 0.9:  # newest first
        rows = rows.like(rows.read(start)[::-1] for start in reversed(rows.starts()))
    elif falling > max(MOST_LATE_SHARE * moving, 3):
        raise InputError(f"{name} keeps falling back, so it is no clock; {GIVE_RATE}")
    first = stamps.time_at(rows, 0)
    known_s = SECONDS_IN.get(unit) if isinstance(unit, str) else unit
    tick_s = known_s or _tick_s(name, first, step)
    if not known_s and tick_s != 1 and first * tick_s < EPOCH_S[0]:
        assumed = next(label for label, size_s in SECONDS_IN.items() if size_s == tick_s)
        line.notes.append(f"assumed that {name} is in {assumed}")
    line.rows = rows.like(_at(block, block["t"] * tick_s) for block in _unwrapped(rows, step))
    return step * tick_s


def _restart(line: Timeline, name: str, step_s: float) -> None:
    rows, first_s = line.rows, stamps.time_at(line.rows, 0)
    unclear, unclear_line = stamps.count_marked(
        (block, falls & (block["t"] > first_s + LONGEST_BOOT_S))
        for block, falls in stamps.falls(rows, step_s)
    )
    if unclear or first_s > EPOCH_S[0]:
        where = unclear_line or stamps.count_marked(stamps.falls(rows, step_s))[1]
        raise InputError(
            f"line {where}: time runs backward in {name}; split the file there, or {GIVE_RATE}"
        )
    what = f"the clock restarts; what follows is put {RESTART_GAP_S:g} s later"
    line.note(stamps.falls(rows, step_s), what)
    jumps_s = (
        (b, (RESTART_GAP_S - m) * (m < -NEAR_STEPS * step_s)) for b, m in stamps.clock_moves(rows)
    )
    line.rows, line.restarted = rows.like(_shifted(jumps_s)), True


def _tick_s(name: str, first: float, step: float) -> float:
    """The seconds in one unit of a time column that has no label."""
    for tick_s in SECONDS_IN.values():
        if EPOCH_S[0] < first * tick_s < EPOCH_S[1] and step * tick_s <= 1:
            return tick_s
    for tick_s in SECONDS_IN.values():
        if step != 1 and STEPS_S[0] <= step * tick_s < STEPS_S[1]:  # 1 may be a row count
            return tick_s
    raise InputError(f"{name} rises by {step:g} a row, in no clear unit; {GIVE_RATE}")


def _at(block: Block, t: Array) -> Block:
    moved = block.copy()
    moved["t"] = t
    return moved


def _shifted(jumps: Iterable[tuple[Block, Array]]) -> Iterator[Block]:
    """Each jump moves its row and all that follow."""
    total = 0.0
    for block, sizes in jumps:
        shifts = np.cumsum(np.append(total, sizes))[1:]
        yield _at(block, block["t"] + shifts)
        total = shifts[-1]


def _unwrapped(rows: Spool, step: float) -> Iterator[Block]:
    span = np.ptp([(block["t"].min(), block["t"].max()) for block in rows.blocks()])
    for size in WRAPS:
        near = min(NEAR_STEPS * step, size / 50 + step)
        fits = size > 4 * step and span <= size
        if fits and any(
            (np.abs(moves + size) <= near).any() for _, moves in stamps.clock_moves(rows)
        ):
            return _shifted(
                (block, -size * np.sign(moves) * (np.abs(np.abs(moves) - size) <= near))
                for block, moves in stamps.clock_moves(rows)
            )
    return rows.blocks()


def _evened(rows: Spool, step_s: float) -> Spool | None:
    """Even steps, if they stay as near the stamps as the clock's coarseness explains."""
    count, first_s = (
        stamps.count_marked((block, moves != 0) for block, moves in stamps.clock_moves(rows))[0],
        stamps.time_at(rows, 0),
    )
    if count < 3:
        return None
    changes = (
        np.column_stack([start + np.flatnonzero(moves), block["t"][moves != 0] - first_s])
        for start, (block, moves) in zip(rows.starts(), stamps.clock_moves(rows), strict=True)
    )
    places, times_s = sample(changes, count).T
    row_s, start_s = np.polyfit(places, times_s, 1)
    even = rows.like(
        _at(block, first_s + start_s + row_s * np.arange(start, start + len(block)))
        for start, block in zip(rows.starts(), rows.blocks(), strict=True)
    )
    for spread, (block, moves) in zip(even.blocks(), stamps.clock_moves(rows), strict=True):
        if (np.abs(spread["t"] - block["t"]) >= MOST_DELAY_S + step_s * (moves == 0)).any():
            return None
    return even if row_s > 0 else None


def _fill_holes(rows: Spool, step_s: float) -> bool:
    """Whether the late rows belong in gaps between the others, unlike those after a restart."""
    t = sample(
        (block["t"][late] for block, late in stamps.late(rows)),
        stamps.count_marked(stamps.late(rows))[0],
    )
    filling, last = 0, np.empty(0)
    for block, late in stamps.late(rows):
        others = np.append(last, block["t"][~late])
        after = np.searchsorted(others, t[(t > others[0]) & (t <= others[-1])])
        filling += int((others[after] - others[after - 1] > 1.5 * step_s).sum())
        last = others[-1:]
    return filling / len(t) > 0.9


def _in_order(rows: Spool, name: str) -> Iterator[Block]:
    """Each block of the rows that came on time, with the late ones that belong among them."""
    moved = rows.like(block[late] for block, late in stamps.late(rows))
    spans = [(block["t"].min(), block["t"].max()) for block in moved.blocks()]
    low = -math.inf
    for block, late in stamps.late(rows):
        if late.all():
            continue
        parts, high = [block[~late]], block["t"].max()
        for start, (first, last) in zip(moved.starts(), spans, strict=True):
            if first < high and last >= low:
                found = moved.read(start)
                parts.append(found[(found["t"] >= low) & (found["t"] < high)])
                if sum(map(len, parts[1:])) > MOST_MOVED_ROWS:
                    raise InputError(
                        f"line {parts[-1]['line'][0]}: over {MOST_MOVED_ROWS} rows are out of "
                        f"order; sort the file by {name}"
                    )
        merged, low = np.concatenate(parts), high
        yield merged[np.argsort(merged["t"], kind="stable")]
