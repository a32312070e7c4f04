"""Sums up hours of angles in flat memory."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from models.motion.thresholds import GAP_S
from models.samples import Array
from models.shoulder import thresholds as th
from models.shoulder.convention import NAMES

ANGLES = (*NAMES, "upperarm_elevation", "elbow_flexion")
_BAND_DEG = 15
_HOURS_IN_TEN_YEARS = th.HOURS_A_DAY * 365.25 * 10


class DaySummary:
    """Reaches and frequency are those of the shoulder's elevation, or failing that the arm's."""

    def __init__(self) -> None:
        self._seconds: dict[str, Array] = {}  # at each whole degree from -180
        self._last_t = -np.inf
        self._reaches = dict.fromkeys(th.REACH_LEVELS_DEG, 0)
        self._above = dict.fromkeys(th.REACH_LEVELS_DEG, False)
        self._slow: list[float] = []
        self._power = np.zeros(th.SPECTRUM_SAMPLES // 2 + 1)
        self._pieces = self._moving_pieces = 0
        self._lead = ""

    def add(self, columns: Mapping[str, Array]) -> None:
        t = columns["t"]
        step_s = np.diff(t, prepend=self._last_t)
        step_s[step_s > GAP_S] = 0.0
        for name in (name for name in ANGLES if name in columns):
            whole = ~np.isnan(columns[name])
            degrees = np.clip(np.floor(columns[name][whole]) + 180, 0, 359).astype(int)
            seconds = self._seconds.setdefault(name, np.zeros(360))
            seconds += np.bincount(degrees, step_s[whole], 360)
        self._lead = next(
            (name for name in (NAMES[0], "upperarm_elevation") if name in columns), ""
        )
        if self._lead:
            whole = ~np.isnan(columns[self._lead])
            self._count_reaches(columns[self._lead][whole])
            ticks = np.floor(np.append(self._last_t, t) * th.SPECTRUM_RATE_HZ)
            self._slow += columns[self._lead][whole & (ticks[1:] != ticks[:-1])].tolist()
            while len(self._slow) >= th.SPECTRUM_SAMPLES:
                self._add_spectrum()
        self._last_t = float(t[-1])

    def result(self) -> dict[str, Any]:
        seconds = {name: each for name, each in self._seconds.items() if each.any()}
        result: dict[str, Any] = {
            "hours": round(max((each.sum() for each in seconds.values()), default=0.0) / 3600, 3),
            "angles": {name: _distribution(each) for name, each in seconds.items()},
        }
        if self._lead not in seconds:
            return result
        result["reaches_of"] = self._lead
        result["reaches"] = [
            {
                "above_deg": level,
                "count": count,
                "seconds": round(seconds[self._lead][180 + level :].sum(), 1),
            }
            for level, count in self._reaches.items()
        ]
        if self._moving_pieces:
            hz = np.fft.rfftfreq(th.SPECTRUM_SAMPLES, 1 / th.SPECTRUM_RATE_HZ)
            median_hz = float(
                np.interp(0.5, np.cumsum(self._power) / self._power.sum(), hz + hz[1] / 2)
            )
            cycles = median_hz * 3600 * self._moving_pieces / self._pieces
            result |= {"median_hz": round(median_hz, 3), "cycles_an_hour": round(cycles)}
            result["cycles_in_ten_years"] = int(float(f"{cycles * _HOURS_IN_TEN_YEARS:.2g}"))
        return result

    def _count_reaches(self, elevation_deg: Array) -> None:
        for level in self._reaches:
            decided = elevation_deg[
                (elevation_deg > level) | (elevation_deg < level - th.REACH_RESET_DEG)
            ]
            above = np.append(self._above[level], decided > level)
            self._reaches[level] += int((above[1:] & ~above[:-1]).sum())
            self._above[level] = bool(above[-1])

    def _add_spectrum(self) -> None:
        """Welch's method, with pieces that overlap by half."""
        piece = np.array(self._slow[: th.SPECTRUM_SAMPLES])
        del self._slow[: th.SPECTRUM_SAMPLES // 2]
        self._pieces += 1
        if piece.std() >= th.SPECTRUM_LEAST_SD_DEG:
            self._moving_pieces += 1
            self._power += np.abs(np.fft.rfft((piece - piece.mean()) * np.hanning(len(piece)))) ** 2


def _distribution(seconds: Array) -> dict[str, Any]:
    share = np.cumsum(seconds) / seconds.sum()
    result: dict[str, Any] = {
        f"p{p}": int(np.searchsorted(share, p / 100)) - 180 for p in (5, 50, 95)
    }
    bands = seconds.reshape(-1, _BAND_DEG).sum(axis=1)
    spans = {n * _BAND_DEG - 180: round(s, 1) for n, s in enumerate(bands.tolist()) if s}
    return result | {"band_deg": _BAND_DEG, "seconds_from_deg": spans}
