"""Tells when a sensor lies still, by the spread of its readings: the bias is not known yet."""

import math

from models.motion import thresholds as th


class RestDetector:
    def __init__(self) -> None:
        self.still_s = 0.0
        self._mean = [0.0] * 6

    def update(self, rows: list[list[float]], span_s: float) -> tuple[float, float, float]:
        """Take one frame, and return its mean gyro reading in deg/s."""
        columns = list(zip(*rows, strict=True))
        mean = [sum(column) / len(rows) for column in columns]
        if (
            math.dist(mean[3:], self._mean[3:]) < th.REST_GYRO_DPS
            and math.dist(mean[:3], self._mean[:3]) < th.REST_ACCEL_G
            and max(max(column) - min(column) for column in columns[3:]) < th.REST_TREMOR_DPS
        ):
            self.still_s += span_s
            share = span_s / min(self.still_s + span_s, th.REST_MEMORY_S)
            self._mean = [m + (new - m) * share for m, new in zip(self._mean, mean, strict=True)]
        else:
            self.still_s = 0.0
            self._mean = mean
        return mean[3], mean[4], mean[5]
