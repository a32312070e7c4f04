"""How the device is worn, and the change of axes that undoes it.

All later analysis sees a right arm with straight straps.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from models.samples import ARMS, MIRROR, Arm, Array, InputError


@dataclass(frozen=True)
class Wearing:
    """`turn_deg` is each strap's turn about the arm; positive is toward the inside."""

    arm: Arm = "right"
    turn_deg: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.arm not in ARMS:
            raise InputError(f"arm must be right or left, not {self.arm!r}")

    def as_right_arm(self, readings: Array) -> Array:
        return readings * MIRROR if self.arm == "left" else readings

    def sensor_orientation(self, segment: str, q: Array) -> Array:
        """The orientation of the sensor as worn, from that of its straightened twin."""
        q = turn_orientation(q, -self.turn_deg.get(segment, 0.0))
        return q * np.array([1.0, -1.0, 1.0, -1.0]) if self.arm == "left" else q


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
