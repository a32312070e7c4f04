"""Ternary quantization: a direction becomes one of the 27 symbols of Lian et al. 2020."""

from typing import NamedTuple

import numpy as np

from models.motion import rotation
from models.samples import Array, Indices
from models.throwing import thresholds as th

# The paper's Table 1: each forearm symbol's levels on x, y and z.
# fmt: off
LEVELS = {
    "A": (0, 0, 1), "B": (0, 1, 0), "C": (1, 0, 0), "D": (0, 0, -1), "E": (0, -1, 0),
    "F": (-1, 0, 0), "G": (0, 1, 1), "H": (0, 1, -1), "I": (0, -1, 1), "J": (0, -1, -1),
    "K": (1, 0, 1), "L": (1, 0, -1), "M": (-1, 0, 1), "N": (-1, 0, -1), "O": (1, 1, 0),
    "P": (1, -1, 0), "Q": (-1, 1, 0), "R": (-1, -1, 0), "S": (1, 1, 1), "T": (1, 1, -1),
    "U": (1, -1, 1), "V": (-1, 1, 1), "W": (1, -1, -1), "X": (-1, 1, -1), "Y": (-1, -1, 1),
    "Z": (-1, -1, -1), "1": (0, 0, 0),
}
# fmt: on
_FOREARM = "".join(sorted(LEVELS, key=LEVELS.__getitem__))
# In order of 9x + 3y + z, so that levels index straight into an alphabet.
ALPHABETS = {"forearm": _FOREARM, "upperarm": _FOREARM.lower().replace("1", "2")}
_PLACES = np.array([9, 3, 1])


class Runs(NamedTuple):
    """A symbol string with repeats collapsed, since pace changes only how long each lasts."""

    text: str
    start_t: Array

    def during(self, start_t: float, end_t: float) -> "Runs":
        """The runs that overlap a span of time."""
        first, stop = np.searchsorted(self.start_t, [start_t, end_t], side="right").tolist()
        first = max(first - 1, 0)
        return Runs(self.text[first:stop], np.maximum(self.start_t[first:stop], start_t))


def codes(direction: Array) -> Indices:
    """Each unit vector's place in an alphabet."""
    levels = (direction > th.LEVEL).astype(np.intp) - (direction < -th.LEVEL)
    return levels.dot(_PLACES) + 13


def quantize(t: Array, direction: Array, segment: str) -> Runs:
    """Unit vectors to symbols. A level changes only once it is clear of its threshold."""
    size = np.abs(direction)
    levels = np.sign(direction) * (size > th.LEVEL)
    clear = np.abs(size - th.LEVEL) > th.LEVEL_HYSTERESIS
    # A coarse step can land in the opposite band without ever being seen in between.
    clear[1:] |= direction[1:] * direction[:-1] < 0
    last_clear = np.maximum.accumulate(clear * np.arange(len(t))[:, None], axis=0)
    codes = (np.take_along_axis(levels, last_clear, axis=0) @ _PLACES + 13).astype(int)
    starts = np.flatnonzero(np.diff(codes, prepend=-1))
    alphabet = ALPHABETS[segment]
    return Runs("".join(alphabet[code] for code in codes[starts].tolist()), t[starts])


def smoothed_acceleration(t: Array, accel_g: Array) -> Array:
    """The paper's signal: each axis through a scalar Kalman filter, then made unit length."""
    x, y, z = accel_g[0].tolist()
    variance = noise = th.ACCEL_NOISE_G**2
    smoothed = []
    for dt, (ax, ay, az) in zip(np.diff(t, prepend=t[0]).tolist(), accel_g.tolist(), strict=True):
        variance += th.ACCEL_WALK_G_PER_RTS**2 * dt
        gain = variance / (variance + noise)
        x, y, z = x + gain * (ax - x), y + gain * (ay - y), z + gain * (az - z)
        variance *= 1.0 - gain
        smoothed.append((x, y, z))
    result = np.array(smoothed)
    return result / np.maximum(rotation.norm(result), 1e-9)[:, None]
