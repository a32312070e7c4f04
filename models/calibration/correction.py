"""What the table check found of one sensor, and how readings are put right by it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.motion.thresholds import RAIL_TOLERANCE
from models.samples import Array, Mask


@dataclass(frozen=True)
class Correction:
    """Each field is by true column: ax, ay, az, gx, gy, gz. True is gain * (source - bias)."""

    source: tuple[int, ...]  # the column that holds it
    gain: tuple[float, ...]  # negative for a mirrored axis
    bias: tuple[float, ...]  # in g and deg/s, as the sensor reports them

    @cached_property
    def range_factors(self) -> Array:
        """A chip that takes another range than it was given is out by a power of two."""
        per_part = np.median(np.log2(np.abs(self.gain)).reshape(2, 3), axis=1)
        return np.repeat(2.0 ** per_part.round(), 3)

    def apply(self, readings: Array, rails: Array) -> tuple[Array, Mask]:
        """With where they clipped. The analysis knows that by a rail's value, so rails stay put."""
        read = readings[:, self.source]
        true: Array = (read - self.bias) * self.gain
        true_rails = rails * self.range_factors
        at_rail = (np.abs(read) >= (1.0 - RAIL_TOLERANCE) * rails) | (np.abs(true) >= true_rails)
        return np.where(at_rail, np.copysign(true_rails, true), true), at_rail
