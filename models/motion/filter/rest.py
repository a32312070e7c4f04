"""Tells when a sensor lies still, by the spread of its readings: the bias is not known yet."""

import math

from models.motion import thresholds as th
from models.motion.filter.strapdown import RAD, Increment
from models.samples import Array

_QUIET_RAD_S = th.REST_TREMOR_DPS / 2 * RAD  # within which no tremor fits


class RestDetector:
    def __init__(self) -> None:
        self.still_s = 0.0
        self._mean = [0.0] * 6

    def update(self, frame: Increment, readings: Array, span_s: float) -> None:
        mean = frame.mean_reading
        if (
            math.dist(mean[3:], self._mean[3:]) < th.REST_GYRO_DPS
            and math.dist(mean[:3], self._mean[:3]) < th.REST_ACCEL_G
            and (frame.fastest_rad_s < _QUIET_RAD_S or _tremor_dps(readings) < th.REST_TREMOR_DPS)
        ):
            self.still_s += span_s
            share = span_s / min(self.still_s + span_s, th.REST_MEMORY_S)
            self._mean = [m + (new - m) * share for m, new in zip(self._mean, mean, strict=True)]
        else:
            self.still_s = 0.0
            self._mean = mean


def _tremor_dps(readings: Array) -> float:
    x, y, z = readings.T[3:].tolist()
    return max(max(x) - min(x), max(y) - min(y), max(z) - min(z))
