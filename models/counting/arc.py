"""The path of one sensor's swing through space, whichever way the player faces."""

from typing import NamedTuple

import numpy as np

from models.learning.window import ACCEL, GYRO, RATE_HZ, UP
from models.motion import rotation
from models.samples import GRAVITY_M_S2, Array

_NEAR_ROWS = 6  # either side of the peak: the part of the swing that says which way is forward


class Arc(NamedTuple):
    """Vectors are forward, left and up, with one row for each of the window's."""

    along: Array  # the segment, from the shoulder's end to the hand's
    outward: Array  # out of the skin
    linear_g: Array
    velocity_m_s: Array  # of the sensor, against its mean about the peak
    swing_dps: Array  # how fast `along` turns, which leaves out the roll


def arc_of(window: Array, peak: int) -> Arc:
    """From the gyro alone, outward from the peak, since a swing upsets the filter's tilt."""
    gyro = window[:, GYRO]
    turns = rotation.matrix(rotation.from_rotvec(np.radians(gyro[:-1] + gyro[1:]) / 2 / RATE_HZ))
    turns = np.concatenate([np.eye(3)[None], turns])
    reach = 1
    while reach < len(turns):  # a running product in eight calls, as numpy's cost is per call
        turns[reach:] = turns[:-reach] @ turns[reach:]
        reach *= 2

    def turned(vectors: Array) -> Array:
        return np.einsum("nij,nj->ni", turns, vectors)

    near = slice(peak - _NEAR_ROWS, peak + _NEAR_ROWS + 1)
    up = turned(window[:, UP])[peak - 4 * _NEAR_ROWS : peak].sum(axis=0)
    up /= np.linalg.norm(up) + 1e-9
    forward = np.cross(turned(gyro * [0.0, 1.0, 1.0])[near].sum(axis=0), up)
    forward /= np.linalg.norm(forward) + 1e-9
    turns = np.array([forward, np.cross(up, forward), up]) @ turns
    linear_g = turned(window[:, ACCEL] - window[:, UP])
    velocity_m_s = np.cumsum(linear_g, axis=0) * GRAVITY_M_S2 / RATE_HZ
    velocity_m_s -= velocity_m_s[peak - RATE_HZ : peak + RATE_HZ].mean(axis=0)
    swing_dps = np.hypot(gyro[:, 1], gyro[:, 2])
    return Arc(-turns[:, :, 0], turns[:, :, 2], linear_g, velocity_m_s, swing_dps)
