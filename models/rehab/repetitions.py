"""Cuts a set into repetitions, whatever the exercise."""

from dataclasses import dataclass

import numpy as np

from models.learning.window import ACCEL, GYRO, RATE_HZ, UP
from models.motion import rotation
from models.rehab import thresholds as th
from models.rehab.exercise_features import ROTATIONS
from models.rehab.names import EXERCISES
from models.samples import GRAVITY_M_S2, Array

_STRIDE = 4  # rows; no repetition needs more than 12 Hz


@dataclass(frozen=True)
class Repetition:
    start_s: float  # from the first row
    end_s: float
    range_deg: float


def repetitions(rows: Array, kind: str) -> list[Repetition]:
    up = rows[::_STRIDE, UP]
    yaw_deg = _integral((rows[:, GYRO] * rows[:, UP]).sum(axis=1))
    turn_deg = yaw_deg - _mean_over(yaw_deg, th.HEADING_DRIFT_S)  # gravity shows nothing of it
    if kind in ROTATIONS:
        signal = turn_deg
    elif kind == "upright_row":
        signal = _height_cm(rows)
    elif kind in EXERCISES:
        signal = _tilt_deg(up)
    else:  # whichever moves most; at arm's length, a degree is about a centimetre
        signal = max(_tilt_deg(up), turn_deg, _height_cm(rows), key=lambda each: each.std())
    about_vertical = signal is turn_deg
    signal = _mean_over(signal, th.REP_SMOOTH_S)
    low, high = np.percentile(signal, [5, 95])
    turns = _turning_points(signal.tolist(), max(th.REP_RETURN_SHARE * (high - low), th.REP_LEAST))
    found = []
    # Out and back. A last one that got out and was cut off on its way back counts too.
    for number in range(0, len(turns) - 1, 2):
        start, far, end = turns[number], turns[number + 1], turns[min(number + 2, len(turns) - 1)]
        range_deg = (
            abs(yaw_deg[far] - yaw_deg[start])
            if about_vertical
            else rotation.angle_between_deg(up[start], up[far])
        )
        # A pause between two belongs to the tempo, but the rest before and after the set does not.
        start = _without_rest(signal, start, far) if number == 0 else start
        end = _without_rest(signal, end, far) if number + 3 >= len(turns) else end
        found.append(
            Repetition(start * _STRIDE / RATE_HZ, end * _STRIDE / RATE_HZ, float(range_deg))
        )
    return found


def _tilt_deg(up: Array) -> Array:
    swing = np.degrees(up - up.mean(axis=0))
    return swing @ np.linalg.eigh(swing.T @ swing)[1][:, -1]


def _height_cm(rows: Array) -> Array:
    lift_g = (rows[:, ACCEL] * rows[:, UP]).sum(axis=1)
    speed = _integral(lift_g - lift_g.mean()) * GRAVITY_M_S2
    height_m = np.cumsum(speed - _mean_over(speed, th.HEIGHT_DRIFT_S)) * _STRIDE / RATE_HZ
    return 100 * (height_m - _mean_over(height_m, th.HEIGHT_DRIFT_S))


def _integral(values: Array) -> Array:
    return np.cumsum(values)[::_STRIDE] / RATE_HZ


def _mean_over(values: Array, span_s: float) -> Array:
    reach = round(span_s * RATE_HZ / _STRIDE / 2)
    total = np.append(0.0, np.cumsum(values))
    first = np.maximum(np.arange(len(values)) - reach, 0)
    stop = np.minimum(np.arange(len(values)) + reach + 1, len(values))
    return (total[stop] - total[first]) / (stop - first)


def _turning_points(values: list[float], least_change: float) -> list[int]:
    """Highs and lows in turn, each at least this far from the one before."""
    turns: list[int] = []
    lowest = highest = 0
    rising = None
    for row, value in enumerate(values):
        lowest = row if value < values[lowest] else lowest
        highest = row if value > values[highest] else highest
        if rising is not True and value - values[lowest] > least_change:
            turns.append(lowest)
            rising, highest = True, row
        elif rising is not False and values[highest] - value > least_change:
            turns.append(highest)
            rising, lowest = False, row
    return [*turns, highest if rising else lowest] if turns else []


def _without_rest(signal: Array, row: int, far: int) -> int:
    """The row nearest `far` at which the arm is still where it is at `row`."""
    step, near = (1 if far > row else -1), 0.02 * abs(signal[far] - signal[row])
    moved = np.flatnonzero(np.abs(signal[row:far:step] - signal[row]) > near)
    return row + step * (int(moved[0]) - 1) if len(moved) else row
