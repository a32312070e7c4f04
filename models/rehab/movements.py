"""Finds each movement of the arm from a calm pose and back to it. Any task is one."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from models.learning.stream import HOP_S, Hop, Hops
from models.learning.window import COLUMNS, GYRO, RATE_HZ
from models.motion import rotation
from models.motion.frame import Frame
from models.rehab import thresholds as th
from models.samples import ARM_SEGMENTS, Array

# A movement's rows are the forearm's window columns, then the upper arm's.
FOREARM, UPPERARM = slice(0, COLUMNS), slice(COLUMNS, 2 * COLUMNS)
UPS = [6, 7, 8, 15, 16, 17]  # the UP columns of both
_MOST_STARTS = 12
_FARTHEST_RETURN_DEG = 45.0  # spares looking at the pauses of a scrub


@dataclass(frozen=True)
class Movement:
    t: float
    rows: Array

    @property
    def end_t(self) -> float:
        return self.t + (len(self.rows) - 1) / RATE_HZ


def distance_deg(rows: Array, pose: Array) -> Array:
    """How far both segments' tilts together are from a pose."""
    return np.degrees(rotation.norm(rows[..., UPS] - pose[UPS]))


class MovementFinder:
    """Movements can nest: scrubbing makes small ones within a task, and two tasks frame a rest."""

    def __init__(self) -> None:
        self._hops = Hops(ARM_SEGMENTS)
        self._t, self._rows = 0.0, np.empty((0, 2 * COLUMNS))

    def step(self, frame: Frame) -> list[Movement]:
        return self._take(self._hops.step(frame))

    def finish(self) -> list[Movement]:
        return self._take(self._hops.finish())

    def _take(self, hops: Iterable[Hop]) -> list[Movement]:
        movements = []
        for hop in hops:
            if len(hop.rows) < len(ARM_SEGMENTS):
                continue
            if abs(self._t + len(self._rows) / RATE_HZ - hop.t) > HOP_S / 2:
                self._t, self._rows = hop.t, self._rows[:0]
            old = max(len(self._rows) - round(th.LONGEST_TASK_S * RATE_HZ), 0)
            seen, self._t = len(self._rows) - old, self._t + old / RATE_HZ
            self._rows = np.vstack(
                [self._rows[old:], np.hstack([hop.rows[s] for s in ARM_SEGMENTS])]
            )
            movements += self._ending_from(max(seen, 1))
        return movements

    def _ending_from(self, first_row: int) -> list[Movement]:
        rows = self._rows
        rates_dps = rotation.norm(rows.reshape(-1, len(ARM_SEGMENTS), COLUMNS)[..., GYRO])
        calm = rates_dps.max(axis=1) < th.CALM_DPS
        starts = np.flatnonzero(calm[:-1] & ~calm[1:])
        movements = []
        for end in first_row + np.flatnonzero(calm[first_row:] & ~calm[first_row - 1 : -1]):
            early = starts[starts <= end - th.SHORTEST_TASK_S * RATE_HZ]
            early = early[distance_deg(rows[early], rows[end]) <= _FARTHEST_RETURN_DEG]
            for start in early[::-1][:_MOST_STARTS]:
                away_deg = distance_deg(rows[start : end + 1], rows[start])
                if (
                    away_deg.max() >= th.LEAST_MOVEMENT_DEG
                    and away_deg[-1] <= th.RETURN_SHARE * away_deg.max()
                ):
                    movements.append(Movement(self._t + start / RATE_HZ, rows[start : end + 1]))
                    break
        return movements
