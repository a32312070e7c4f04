"""Finds the gyro samples that hit the end of the range, and guesses what they hid."""

import math
from bisect import bisect
from typing import NamedTuple

import numpy as np

from models.motion import thresholds as th
from models.samples import Array, Mask

# Where each range's rail begins and ends.
_RAILS_DPS = [
    dps * (1.0 + side * th.RAIL_TOLERANCE) for dps in th.GYRO_RANGES_DPS for side in (-1, 1)
]


def largest(values: Array) -> float:
    """The largest size, or NaN if there is one. `max` costs over twice what `argmax` does."""
    sizes = np.abs(values)
    return float(sizes.item(sizes.argmax()))


def may_be_rail(top_dps: float) -> bool:
    return bisect(_RAILS_DPS, top_dps) % 2 == 1


def at_rail(gyro_dps: Array) -> Mask:
    """Recordings do not state their range, so a rail is known by its value and its flat top."""
    size = np.abs(gyro_dps)
    top = float(np.fmax.reduce(size, axis=None))
    for range_dps in th.GYRO_RANGES_DPS:
        if abs(top - range_dps) <= th.RAIL_TOLERANCE * range_dps:
            rail: Mask = size >= (1.0 - th.RAIL_TOLERANCE) * range_dps
            flat = rail[1:] & (size[1:] == size[:-1])
            if range_dps <= th.COMMON_PEAK_DPS:
                flat = flat[2:] & flat[1:-1] & flat[:-2]
            if top >= th.LONE_CLIP_MIN_DPS or flat.any():
                return rail
    return np.zeros(size.shape, dtype=bool)


def accel_at_rail(accel_g: Array) -> Mask:
    """The same for the accelerometer, which the live filter has no need to know."""
    size = np.abs(accel_g)
    for range_g in th.ACCEL_RANGES_G:
        if abs(size.max() - range_g) <= th.RAIL_TOLERANCE * range_g:
            rail: Mask = size >= (1.0 - th.RAIL_TOLERANCE) * range_g
            if (rail[1:] & (np.abs(np.diff(size, axis=0)) < 1e-6)).any():
                return rail
    return np.zeros(size.shape, dtype=bool)


class Lobe(NamedTuple):
    """One run of clipped samples on one axis."""

    axis: int
    rows: slice
    excess_dps: Array  # the best guess of what lay beyond the rail, signed


def lobes(t: Array, gyro_dps: Array, clipped: Mask) -> list[Lobe]:
    """Bridge each flat top with the cubic that continues the slopes on either side."""
    found, padded = [], np.zeros(len(t) + 2, dtype=bool)
    for axis in np.flatnonzero(clipped.any(axis=0)).tolist():
        padded[1:-1] = clipped[:, axis]
        edges = (padded[1:] != padded[:-1]).nonzero()[0]
        g = gyro_dps[:, axis]
        for start, stop in zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True):
            if start < 2 or stop > len(t) - 2:
                continue
            known = [start - 2, start - 1, stop, stop + 1]
            rail_dps = g.item(start)
            sign, most_dps = math.copysign(1.0, rail_dps), th.MAX_EXCESS_SHARE * abs(rail_dps)
            cubic = _cubic(t[known].tolist(), g[known].tolist(), t[start:stop].tolist())
            excess = [
                sign * min(max(sign * (dps - read_dps), 1.0), most_dps)
                for dps, read_dps in zip(cubic, g[start:stop].tolist(), strict=True)
            ]
            found.append(Lobe(axis, slice(start, stop), np.array(excess)))
    return found


def _cubic(known_t: list[float], known: list[float], times: list[float]) -> list[float]:
    """Through four points, by Newton's divided differences."""
    (t0, t1, t2, t3), (a, b, c, d) = known_t, known
    b, c, d = (b - a) / (t1 - t0), (c - b) / (t2 - t1), (d - c) / (t3 - t2)
    c, d = (c - b) / (t2 - t0), (d - c) / (t3 - t1)
    d = (d - c) / (t3 - t0)
    return [a + (t - t0) * (b + (t - t1) * (c + (t - t2) * d)) for t in times]
