"""The first stage: the fastest moment of each swing with the arm raised."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from models.counting import thresholds as th
from models.motion import rotation
from models.motion.frame import Frame

_RAISED_UP_X = math.cos(math.radians(th.TRIGGER_ELEVATION_DEG))


class Peak(NamedTuple):
    t: float
    rate_dps: float
    segment: str


def trigger_dps(method: str, segments: Sequence[str]) -> dict[str, float]:
    upperarm_dps = th.TRIGGER_DPS if method == "paper" else th.TRIGGER_UPPERARM_DPS
    return {s: upperarm_dps if s == "upperarm" else th.TRIGGER_DPS for s in segments}


class Trigger:
    """It watches the first segment of `least_dps` that has samples.

    A gentle throw can be slower than the lift before it, so the method `arc` passes over lifts.
    """

    def __init__(self, least_dps: Mapping[str, float], method: str) -> None:
        self._least_dps, self._skip_lifts = least_dps, method == "arc"
        self.peak: Peak | None = None

    def step(self, frame: Frame) -> list[Peak]:
        """Returns the peaks that nothing faster has followed."""
        peaks = []
        new = self._fastest(frame)
        if self.peak and (new.t if new else frame.t[-1]) - self.peak.t > th.PEAK_ALONE_S:
            peaks = self.finish()
        if new and (self.peak is None or new.rate_dps > self.peak.rate_dps):
            self.peak = new
        return peaks

    def finish(self) -> list[Peak]:
        peak, self.peak = self.peak, None
        return [peak] if peak else []

    def _fastest(self, frame: Frame) -> Peak | None:
        for segment, least_dps in self._least_dps.items():
            track = frame.tracks.get(segment)
            if track is None or math.isnan(track.fastest_dps):
                continue
            if track.fastest_dps < least_dps:
                return None
            w, x, y, z = track.q.T
            gyro = track.readings[:, 3:] - track.bias_dps
            rate_dps = np.sqrt(np.square(gyro).sum(axis=1))
            rate_dps = np.where(2 * (x * z - w * y) < _RAISED_UP_X, rate_dps, 0.0)
            if self._skip_lifts and segment == "forearm" and rate_dps.max() > least_dps:
                _, up_y, up_z = rotation.up_in_sensor(track.q).T
                lift_dps = gyro[:, 1] * up_z - gyro[:, 2] * up_y
                rate_dps[lift_dps > th.LIFT_SHARE * rate_dps] = 0.0
            row = int(rate_dps.argmax())
            return (
                Peak(float(frame.t[row]), float(rate_dps[row]), segment)
                if rate_dps[row] > least_dps
                else None
            )
        return None
