"""How like a player's own examples a swing is."""

from collections.abc import Mapping

import numpy as np

from models.counting import thresholds as th
from models.counting.features import PEAK
from models.learning import window as win
from models.learning.examples import Examples
from models.learning.window import GYRO, RATE_HZ, UP
from models.motion import rotation
from models.samples import Array

_COMPARED_S = np.arange(-0.6, 0.5, 0.04)


def peak_dps(window: Array) -> float:
    return float(rotation.norm(window[PEAK - 3 : PEAK + 4, GYRO]).max())


def _outline(window: Array) -> Array:
    rows = win.interpolate(window, PEAK + _COMPARED_S * RATE_HZ)
    return np.hstack([rows[:, UP], 2 * rows[:, GYRO] / (peak_dps(window) + 1.0)])


class Likeness:
    def __init__(self, examples: Mapping[str, Examples]) -> None:
        self._labels = {segment: its.labels for segment, its in examples.items()}
        self._outlines = {
            segment: np.array([_outline(window.astype(float)) for window in its.windows])
            for segment, its in examples.items()
        }

    def distances(self, windows: Mapping[str, Array]) -> dict[int, float]:
        """To the nearest example of each class that was taught, as the mean over the sensors."""
        found: dict[int, list[float]] = {}
        for segment in sorted(windows.keys() & self._outlines.keys()):
            gaps = self._outlines[segment] - _outline(windows[segment])
            apart = np.linalg.norm(gaps, axis=2).mean(axis=1)
            for label in set(self._labels[segment].tolist()):
                found.setdefault(label, []).append(apart[self._labels[segment] == label].min())
        return {label: float(np.mean(each)) for label, each in found.items()}


def is_overarm(segment: str, window: Array) -> bool:
    """The arm was up just before its fastest moment, and came down through it."""
    elevation_deg = np.degrees(np.arccos(np.clip(window[:, UP][:, 0], -1.0, 1.0)))
    near = round(th.OVERARM_NEAR_S * RATE_HZ)
    top_deg = elevation_deg[PEAK - near : PEAK + 1].max()
    fall_deg = elevation_deg[PEAK - near // 5] - elevation_deg[PEAK : PEAK + near // 2].min()
    return bool(top_deg >= th.OVERARM_TOP_DEG[segment] and fall_deg >= th.OVERARM_FALL_DEG[segment])
