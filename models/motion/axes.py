"""Changes of a sensor's axes: turned about the arm, upside down, or mirrored."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from models.samples import MIRROR, Array

# Multiplying readings by this gives what the sensor would read with its x axis the other way.
UPSIDE_DOWN = np.array([-1.0, -1.0, 1.0, -1.0, -1.0, 1.0])
_HALF_TURN_Z = np.array([[0.0, 0, 0, 1], [0, 0, -1, 0], [0, 1, 0, 0], [-1, 0, 0, 0]])
_MIRROR_Q = np.array([1.0, -1.0, 1.0, -1.0])


class Axes(NamedTuple):
    """A change of a sensor's axes, as matrices that multiply rows from the right."""

    readings: Array
    rate: Array
    q: Array
    turn_deg: float


@lru_cache(maxsize=16)
def straight_axes(turn_deg: float, upside_down: bool = False, left: bool = False) -> Axes:
    readings, q = np.eye(6), np.eye(4)
    if upside_down:
        readings, q = readings * UPSIDE_DOWN, _HALF_TURN_Z
    if left:
        readings, q = readings * MIRROR, q * _MIRROR_Q
    readings = turn_vectors(readings, turn_deg)
    return Axes(readings, readings[3:, 3:].copy(), turn_orientation(q, turn_deg), turn_deg)


def turn_vectors(vectors: Array, turn_deg: float) -> Array:
    """What a straight sensor would read in place of one turned inward by `turn_deg`."""
    if not turn_deg:
        return vectors
    cos, sin = math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg))
    y, z = vectors[..., 1::3], vectors[..., 2::3]
    turned = vectors.copy()
    turned[..., 1::3], turned[..., 2::3] = cos * y - sin * z, sin * y + cos * z
    return turned


def turn_orientation(q: Array, turn_deg: float) -> Array:
    """The same for that sensor's orientation."""
    if not turn_deg:
        return q
    c, s = math.cos(math.radians(turn_deg) / 2), math.sin(math.radians(turn_deg) / 2)
    return q @ np.array([[c, -s, 0, 0], [s, c, 0, 0], [0, 0, c, s], [0, 0, -s, c]])
