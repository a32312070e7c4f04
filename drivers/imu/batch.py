"""One read of a FIFO. It stays as bytes until it is wanted, since most of a rest never is."""

import struct
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from drivers.imu.chip import FRAME_BYTES

RAIL_COUNTS = 32767
_FRAME = struct.Struct(">6h")
_COUNT = np.dtype(">i2")
Floats = NDArray[np.float64]


@dataclass(eq=False, repr=False)
class ImuBatch:
    data: bytes
    units_per_count: tuple[float, float]  # g, and deg/s
    first_s: float
    step_s: float  # the period, plus whatever the clock fit has to make up
    period_s: float
    lost: int  # samples missing between the batch before and this one

    @property
    def count(self) -> int:
        return len(self.data) // FRAME_BYTES

    @property
    def last_s(self) -> float:
        return self.first_s + self.step_s * (len(self.data) // FRAME_BYTES - 1)

    @property
    def t(self) -> Floats:
        return np.arange(self.first_s, self.last_s + self.step_s / 2, self.step_s)

    @property
    def readings(self) -> Floats:
        """A row for each sample: ax, ay, az in g; gx, gy, gz in deg/s."""
        return self._counts() * _scales(self.units_per_count, self.count)

    @property
    def last_reading(self) -> tuple[float, ...]:
        ax, ay, az, gx, gy, gz = _FRAME.unpack_from(self.data, -FRAME_BYTES)
        g, dps = self.units_per_count
        return ax * g, ay * g, az * g, gx * dps, gy * dps, gz * dps

    @property
    def rails(self) -> tuple[float, float]:
        """The most that it can read, in g and deg/s."""
        return RAIL_COUNTS * self.units_per_count[0], RAIL_COUNTS * self.units_per_count[1]

    @property
    def at_rail(self) -> NDArray[np.bool_] | None:
        """Like `readings`; None if nothing clipped."""
        high_bytes = self.data[::2]
        if 0x7F not in high_bytes and 0x80 not in high_bytes:  # far cheaper than numpy
            return None
        rail = np.abs(self._counts()) >= RAIL_COUNTS
        return rail if rail.any() else None

    @property
    def clipped(self) -> int:
        return 0 if (rail := self.at_rail) is None else int(rail.any(axis=1).sum())

    def _counts(self) -> Floats:
        return np.frombuffer(self.data, _COUNT).astype(float).reshape(-1, 6)


@lru_cache(maxsize=16)
def _scales(units_per_count: tuple[float, float], count: int) -> Floats:
    """At full size, since broadcasting would cost more than the product."""
    return np.tile(np.repeat(units_per_count, 3), (count, 1))
