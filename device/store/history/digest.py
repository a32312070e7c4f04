"""What one player's throws and serves of one day come to, worked out from the events."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from device.store.history import walk_through
from device.store.history.queries import Queries
from device.store.players import Player
from models.counting import thresholds as th
from models.samples import Array
from models.throwing.faults import FAULTS, STEP_OF_ANGLE, STEPS, FaultTally

COUNTED = ("throw", "action")  # each throw or serve is exactly one of these events


class CountedSwing(NamedTuple):
    day: date
    kind: str
    game: bool
    effort: float | None
    swing_dps: float | None
    sensor: str | None
    elbow_torque_nm: float | None = None


@dataclass(repr=False)
class Day:
    throws: int = 0
    hard_throws: int = 0
    game_pitches: int = 0
    serves: int = 0
    load: float = 0.0  # each swing counts by its effort
    elbow_load_nm: float = 0.0  # the peak torques, added up

    def add(self, swing: CountedSwing) -> None:
        is_throw = swing.kind == "throw"
        self.throws += is_throw
        self.serves += not is_throw
        self.game_pitches += is_throw and swing.game
        self.hard_throws += is_throw and (swing.effort or 0.0) >= th.HARD_EFFORT
        self.load = round(self.load + (1.0 if swing.effort is None else swing.effort), 2)
        self.elbow_load_nm += swing.elbow_torque_nm or 0.0


@dataclass(frozen=True)
class Digest:
    """Walks through the poses count among the verdicts, but not toward the totals."""

    totals: Day
    fastest: Sequence[tuple[str, str | None, float]]  # kind, sensor and deg/s, of the top few
    verdicts: int
    judged: Mapping[str, int]  # by fault, the verdicts that could tell
    faulty: Mapping[str, int]
    angles_deg: Mapping[str, Array]  # every one, since medians do not add up


STATUS_KEYS = tuple(f"steps[{n}].status" for n in range(len(STEPS)))
_SWING_KEYS = ("tempo_s", "peak_speed_dps", *CountedSwing._fields[1:])
_VERDICT_KEYS = (
    "faults",
    "layback_against",
    *STATUS_KEYS,
    *(f"angles.{angle}" for angle in STEP_OF_ANGLE),
)
# A stored digest is used only if it was made by the same. Raise the 1 when the code below changes.
RECIPE = (
    1, _SWING_KEYS, _VERDICT_KEYS, [fault.code for fault in FAULTS], th.HARD_EFFORT,
    th.EFFORT_BEST_OF, walk_through.LEAST_TEMPO_S, walk_through.FASTEST_DPS,
)  # fmt: skip


def work_out(
    history: Queries, key: str, first_day: str, last_day: str
) -> Iterator[tuple[str, Digest]]:
    """For each day that has a throw or a serve."""
    keys = "type", *_SWING_KEYS, *_VERDICT_KEYS
    rows = history.values(Player("", id=key), COUNTED, keys, first_day, last_day)
    for day, of_day in groupby(rows, itemgetter(0)):
        swings, verdicts = [], []
        for _, kind, *values in of_day:
            swings.append(values[: len(_SWING_KEYS)])
            if kind == "throw":
                verdicts.append(values[len(_SWING_KEYS) :])
        load = _load(date.fromisoformat(day), swings)
        yield day, Digest(*load, len(verdicts), *_faults(verdicts), _angles_deg(verdicts))


def _load(day: date, rows: list[list[Any]]) -> tuple[Day, list[tuple[str, str | None, float]]]:
    totals, speeds_dps = Day(), defaultdict(list)
    for tempo_s, peak_speed_dps, kind, game, *rest in rows:
        if not walk_through.is_unhurried(tempo_s, peak_speed_dps):
            swing = CountedSwing(day, kind or "throw", bool(game), *rest)
            totals.add(swing)
            speeds_dps[swing.kind, swing.sensor].append(swing.swing_dps or 0.0)
    return totals, [
        (*whose, dps)
        for whose, all_dps in speeds_dps.items()
        for dps in sorted(all_dps)[-th.EFFORT_BEST_OF :]
    ]


def _faults(verdicts: list[list[Any]]) -> tuple[dict[str, int], dict[str, int]]:
    tally = FaultTally()
    for row in verdicts:
        tally.add(json.loads(row[0] or "[]"), row[2 : 2 + len(STEPS)])
    codes = [fault.code for fault in FAULTS]
    return {c: tally.judged[c] for c in codes}, {c: tally.faulty[c] for c in codes}


def _angles_deg(verdicts: list[list[Any]]) -> dict[str, Array]:
    angles_deg = {}
    for column, angle in enumerate(STEP_OF_ANGLE, 2 + len(STEPS)):
        rows = [row for row in verdicts if row[1]] if angle == "layback" else verdicts
        angles_deg[angle] = np.array(
            [row[column] for row in rows if row[column] is not None], "<f8"
        )
    return angles_deg
