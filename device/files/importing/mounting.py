"""Turns a device's own axes into the segment's (docs/formats.md)."""

import logging
import re
from itertools import permutations, product

import numpy as np

from device.files.importing.track import Track
from models.motion import rotation
from models.motion.repair.clipping import at_rail
from models.samples import Array, InputError

HANG = "hang"
STILL_S = 1.0
STILL_DPS = 15.0  # a hanging arm sways
STILL_G = 0.1
MOST_UP_ALONG_Z = 0.8  # beyond this the device lies flat, as on a table


def named_axes(text: str) -> Array:
    """`y,-x,z` says which of the device's axes are the segment's x, y and z."""
    if not re.fullmatch(r"([+-]?[xyz],?){3}", text):
        raise InputError(f"--axes {text}: give three axes such as y,-x,z, or {HANG}")
    turn = _matrix(text)
    if np.linalg.det(turn) < 0.5:
        raise InputError(
            f"--axes {text}: no turn of a device gives this; name each axis once, "
            "and if you did, change the sign of the second"
        )
    return turn


def mounting(axes: str | None, segment: str, track: Track) -> Array:
    """The matrix that takes a device's vectors to the segment's."""
    if axes is None:
        logging.info(
            "%s: axes left as they are, so x is assumed to point to the shoulder and z out of "
            "the skin (see --axes)", segment,
        )  # fmt: skip
        return np.eye(3)
    if axes != HANG:
        return named_axes(axes)
    at_s, up = _first_still(segment, track)
    if abs(up[2]) > MOST_UP_ALONG_Z:
        raise InputError(
            f"{segment}: in the first still second, at {at_s:.1f} s, the device lies flat, so the "
            "arm is not hanging; name the axes, as in --axes y,-x,z"
        )
    logging.info(
        "%s: assumed that the arm hangs at %.1f s, and that the device's z points out of the skin",
        segment, at_s,
    )  # fmt: skip
    out = rotation.Z - up[2] * up
    out /= np.linalg.norm(out)
    return np.array([up, np.cross(out, up), out])


def hides_clipping(turn: Array, gyro_dps: Array) -> bool:
    """A rail is known by its value on one axis, which a turn that mixes the axes changes."""
    return bool(np.count_nonzero(turn) > len(turn) and at_rail(gyro_dps).any())


def nearest_named(turn: Array) -> str:
    """The value of `--axes` that comes closest to this turn."""
    names = (
        ",".join(sign + axis for sign, axis in zip(signs, axes, strict=True))
        for axes in permutations("xyz")
        for signs in product(("", "-"), repeat=3)
    )
    return max(names, key=lambda text: float((_matrix(text) * turn).sum()))


def _matrix(text: str) -> Array:
    named = re.findall(r"([+-]?)([xyz])", text)
    return np.array([np.eye(3)["xyz".index(a)] * (-1 if s == "-" else 1) for s, a in named])


def _first_still(segment: str, track: Track) -> tuple[float, Array]:
    for start_s in np.arange(track.start_s, track.start_s + 3600, STILL_S / 4):
        if start_s + STILL_S > track.end_s:
            break
        values = track.at(start_s + np.linspace(0, STILL_S, 50))
        up = values[:, :3].mean(axis=0)
        size_g = float(np.linalg.norm(up))
        steady = np.abs(values[:, :3] - up).max() < STILL_G and abs(size_g - 1) < STILL_G
        if steady and rotation.norm(values[:, 3:]).max() < STILL_DPS:
            return float(start_s - track.start_s), up / size_g
    raise InputError(
        f"{segment}: found no still second for --axes {HANG}; name the axes, as in --axes y,-x,z"
    )
