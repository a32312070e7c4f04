"""Turns a device's own axes into the segment's (docs/formats.md)."""

import logging
import re
from collections.abc import Callable
from itertools import permutations, product

import numpy as np

from device.files.importing.track import Track
from models.motion import rotation
from models.samples import Array, InputError, Mask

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


def turned(turn: Array, vectors: Array, at_rail: Callable[[Array], Mask]) -> Array:
    """The analysis knows clipping by a flat top on one axis, which a slanted turn would smear.

    So the top is put back, on the axis that is nearest to the one that clipped.
    """
    result: Array = vectors @ turn.T
    if np.count_nonzero(turn) == len(turn) or not (clipped := at_rail(vectors)).any():
        return result
    rail = np.abs(vectors[clipped]).max()
    tops = np.where(clipped, vectors, 0.0) @ _nearest_square(turn).T
    return np.where(tops != 0, tops, result.clip(-rail, rail))


def _nearest_square(turn: Array) -> Array:
    turns = (
        np.eye(3)[list(axes)] * np.array(signs)[:, None]
        for axes in permutations(range(3))
        for signs in product((1, -1), repeat=3)
    )
    return max(turns, key=lambda square: float((square * turn).sum()))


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
