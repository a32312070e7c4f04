"""A set's posture and motion in a few figures, and how far those are from an exercise's usual ones.

A classifier must name something, however strange the movement. This is what can say no.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from models.learning.window import ACCEL, GYRO, RATE_HZ, UP
from models.motion import rotation
from models.rehab import thresholds as th
from models.rehab.repetitions import Repetition
from models.samples import GRAVITY_M_S2, Array

# Each figure, and its least spread: what a strap or another lab adds to a few people's own.
# Model files store them in this order, so a change needs a new method name.
LEAST_SPREADS = {
    "lowest_deg": 8.0,  # the forearm's elevation at the bottom of a repetition
    "log_turn": 0.15,  # how far it turns each way
    "yaw_share": 0.08,  # of that, about the vertical
    "twist_share": 0.1,  # and about its own length
    "roundness": 0.07,  # 0 for a swing to and fro, 1 for a circle
    "upper_y": 0.25,  # which side of the wrist is uppermost
    "upper_z": 0.25,
    "rise_share": 0.08,  # of the wrist's travel, up and down
    "log_radius": 0.2,  # the wrist's travel for each radian
}
_LEAST = np.array(list(LEAST_SPREADS.values()))
_TURN = list(LEAST_SPREADS).index("log_turn")
_MEASURED_REPS = 12  # spread over the set; more would cost time and not move a median


def outline(rows: Array, found: Sequence[Repetition]) -> Array:
    """The figures of LEAST_SPREADS, for the set's usual repetition."""
    some = found[:: 1 + (len(found) - 1) // _MEASURED_REPS]
    each = [_of_one(rows[round(r.start_s * RATE_HZ) : round(r.end_s * RATE_HZ) + 1]) for r in some]
    return np.median(each, axis=0)


def _of_one(rows: Array) -> list[float]:
    up, gyro = rows[:, UP], rows[:, GYRO]
    rate_dps = rotation.norm(gyro).mean() + 1e-6
    turn_deg = rate_dps * len(rows) / RATE_HZ / 2
    narrow, wide = np.linalg.eigvalsh(gyro[:, 1:].T @ gyro[:, 1:])
    upper = up[:, 1:].sum(axis=0) / (np.hypot(up[:, 1], up[:, 2]).sum() + 1e-6)
    linear = (rows[:, ACCEL] - up) * GRAVITY_M_S2
    lift = (linear * up).sum(axis=1)
    # Only what goes once to and fro in a repetition, so that tremor and drift add nothing.
    wave = np.exp(2j * np.pi * np.arange(len(rows)) / len(rows))
    to_m = 4 / len(rows) * (len(rows) / RATE_HZ / (2 * np.pi)) ** 2
    rise_m = abs(wave @ lift) * to_m
    across_m = np.linalg.norm(wave @ (linear - lift[:, None] * up)) * to_m
    travel_m = np.hypot(rise_m, across_m) + th.LEAST_TRAVEL_M
    return [
        np.degrees(np.arccos(np.clip(up[:, 0].max(), -1.0, 1.0))),
        np.log(turn_deg),
        np.abs((gyro * up).sum(axis=1)).mean() / rate_dps,
        np.abs(gyro[:, 0]).mean() / rate_dps,
        np.sqrt(max(narrow, 0.0) / (wide + 1e-6)),
        *upper,
        rise_m / travel_m,
        np.log(travel_m / np.radians(turn_deg)),
    ]


@dataclass(frozen=True)
class Way:
    """One way of doing an exercise: the middle of its outlines, and their spread."""

    centre: Array
    spread: Array

    @classmethod
    def of(cls, outlines: Sequence[Array]) -> "Way":
        centre = np.median(outlines, axis=0)
        if len(outlines) < th.SETS_FOR_A_SPREAD:
            return cls(centre, th.UNKNOWN_SPREAD * _LEAST)
        # As for a bell curve, but so that one odd person does not widen it.
        spread = 1.48 * np.median(np.abs(np.array(outlines) - centre), axis=0)
        return cls(centre, np.hypot(spread, _LEAST))

    def distance(self, figures: Array) -> float:
        """In spreads. A sore shoulder does the same movement smaller, so that costs little."""
        off = figures - self.centre
        if off[_TURN] < 0:
            off[_TURN] = min(off[_TURN] - np.log(th.SORE_RANGE_SHARE), 0.0)
        return float(np.linalg.norm(off / self.spread))
