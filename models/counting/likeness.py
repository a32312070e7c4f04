"""How like a player's own examples a swing is."""

from collections.abc import Mapping

import numpy as np

from models.counting import thresholds as th
from models.counting.arc import arc_of
from models.counting.features import PEAK, centred
from models.learning.examples import Examples
from models.learning.window import ACCEL, GYRO, RATE_HZ, UP
from models.motion import rotation
from models.samples import Array

# The stroke itself, in spans that narrow toward the peak. The wind-up varies from trial to trial.
_EDGES = PEAK + np.array([-16, -10, -6, -3, 0, 3, 6, 10, 16, 25])


def peak_dps(window: Array) -> float:
    return float(rotation.norm(window[PEAK - 3 : PEAK + 4, GYRO]).max())


def _outline(window: Array) -> Array:
    """Not scaled by its speed, since one player's serve is faster and wider than their throw."""
    window = centred(window)
    arc = arc_of(window, PEAK)
    pull_g = (window[:, ACCEL] - window[:, UP])[:, 0]
    signals = np.column_stack(
        [
            arc.along,
            arc.outward / 2,
            arc.velocity_m_s,
            arc.swing_dps / 300.0,
            window[:, GYRO][:, 0] / 1500.0,
            pull_g / 2.5,
        ]
    )
    # A hard throw's numbers are several times a gentle one's, and so is their scatter.
    signals[:, 6:] *= min(1.0, th.GENTLE_DPS / (peak_dps(window) + 1.0))
    return np.add.reduceat(signals[: _EDGES[-1]], _EDGES[:-1]) / np.diff(_EDGES)[:, None]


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
            apart = np.sqrt(np.square(gaps).sum(axis=2).mean(axis=1))
            for label in set(self._labels[segment].tolist()):
                found.setdefault(label, []).append(apart[self._labels[segment] == label].min())
        return {label: float(np.mean(each)) for label, each in found.items()}


def is_overarm(segment: str, window: Array) -> bool:
    """The segment was high just before its fastest moment, and came down from there."""
    elevation_deg = np.degrees(np.arccos(np.clip(window[:, UP][:, 0], -1.0, 1.0)))
    near = round(th.OVERARM_NEAR_S * RATE_HZ)
    top_deg = elevation_deg[PEAK - near : PEAK + 2].max()
    fall_deg = top_deg - elevation_deg[PEAK : PEAK + near].min()
    return bool(top_deg >= th.OVERARM_TOP_DEG[segment] and fall_deg >= th.OVERARM_FALL_DEG)
