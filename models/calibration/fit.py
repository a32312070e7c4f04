"""Fits a sensor's errors to the faces that it rested on and the moves between them.

At rest it must read 1 g, which gives the accelerometer's scale and bias. Over each move the gyro
must carry gravity from one face to the next, which gives its own. So gravity is the only ruler, and
no turn has to be exact (Tedaldi, Pretto and Menegatti, ICRA 2014).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from models.calibration.correction import Correction
from models.motion import rotation
from models.samples import Array

MOST_TILT_DEG = 12.0  # of a face from the table's own
MOST_MISS_DEG = 0.8  # by which a move's gyro misses the next face, as a root mean square
MOST_SCALE_ERROR = 0.002  # one standard error, so that 0.5 % is two and a half
MOST_CROSS_AXIS = 0.12  # the makers allow 0.02
LEAST_GYRO_SHARE = 0.1  # of the turning that the busiest axis saw
_ROUNDS = 5


class CarelessRunError(Exception):
    """The run says nothing of the sensor."""


class BrokenSensorError(Exception):
    """No correction can mend it."""


class Move(NamedTuple):
    step_s: Array
    readings: Array  # each step's mean


def fit(faces: Array, rests: Array, moves: Sequence[Move]) -> Correction:
    """`faces` has what should be up at each rest, `rests` each one's mean reading."""
    accel_source, accel_gain, accel_bias = _fit_accelerometer(faces, rests[:, :3])

    def up(readings: Array) -> Array:
        accel = (readings[:, accel_source] - accel_bias) * accel_gain
        return accel / np.linalg.norm(accel, axis=1, keepdims=True)

    ups = up(rests)
    if rotation.angle_between_deg(ups, faces).max() > MOST_TILT_DEG:
        raise CarelessRunError("It did not lie flat on every side.")
    gyro_bias = np.median(rests[:, 3:], axis=0)
    turns = [np.radians(move.readings[:, 3:] - gyro_bias) * move.step_s[:, None] for move in moves]
    seen = sum(np.abs(each.sum(axis=0)) for each in turns) + np.zeros(3)
    if seen.min() < LEAST_GYRO_SHARE * seen.max() or seen.max() < 0.1:
        raise BrokenSensorError("Its gyro does not read on every axis.")
    gyro = _fit_gyro(ups, turns, _first_guess(ups, turns, [up(move.readings) for move in moves]))

    source = np.abs(gyro).argmax(axis=1)
    gain = gyro[range(3), source]
    if len(set(source)) < 3 or np.sort(np.abs(gyro / gain[:, None]))[:, 1].max() > MOST_CROSS_AXIS:
        raise BrokenSensorError("Its gyro's axes are not square to each other.")
    is_mirrored = np.linalg.det(np.eye(3)[accel_source] * accel_gain[:, None]) < 0
    if is_mirrored and (source == accel_source).all() and (gain * accel_gain < 0).all():
        # A sound sensor looks just so to someone who takes one side for its opposite.
        raise CarelessRunError("Two sides were mixed up.")
    return Correction(
        tuple(np.r_[accel_source, source + 3].tolist()),
        tuple(np.r_[accel_gain, gain].round(5).tolist()),
        tuple(np.r_[accel_bias, gyro_bias[source]].round(4).tolist()),
    )


def _fit_accelerometer(faces: Array, accel_g: Array) -> tuple[list[int], Array, Array]:
    """By the length of gravity alone, which a tilted table or pod does not change."""
    response = _solve(np.c_[faces, np.ones(len(faces))], accel_g)
    source = np.abs(response[:3]).argmax(axis=1).tolist()
    read, gain, bias = accel_g[:, source], 1.0 / response[range(3), source], response[3, source]
    for _ in range(_ROUNDS):
        true = (read - bias) * gain
        slopes = 2.0 * np.c_[true * (read - bias), -true * gain]
        step = _solve(slopes, 1.0 - (true**2).sum(axis=1))
        gain, bias = gain + step[:3], bias + step[3:]
    return source, gain, bias


def _first_guess(ups: Array, turns: Sequence[Array], felt: Sequence[Array]) -> Array:
    """With the felt gravity in place of the true one, the problem is linear, whatever the axes."""
    slopes = [_slopes(_skew(up), turn) for up, turn in zip(felt, turns, strict=True)]
    change = np.diff(ups, axis=0).ravel()
    return _solve(np.concatenate(slopes), change).reshape(3, 3)


def _fit_gyro(ups: Array, turns: Sequence[Array], gyro: Array) -> Array:
    """Gauss-Newton steps on the matrix from readings to true rates."""
    for _ in range(_ROUNDS):
        parts, misses = [], []
        for before, after, turn in zip(ups[:-1], ups[1:], turns, strict=True):
            frames = rotation.matrix(rotation.chain(np.array([1.0, 0, 0, 0]), turn @ gyro.T))
            carried = before @ frames[-1]
            parts.append(_slopes(_skew(carried) @ frames[-1].T @ frames[-len(turn) :], turn))
            misses.append(after - carried)
        slopes, miss = np.concatenate(parts), np.concatenate(misses)
        gyro = gyro + _solve(slopes, miss).reshape(3, 3)
    variance = miss @ miss / (2 * len(turns) - gyro.size)
    errors = np.sqrt(variance * np.diag(np.linalg.pinv(slopes.T @ slopes))).reshape(3, 3)
    main = range(3), np.abs(gyro).argmax(axis=1)
    if not (
        np.degrees(np.sqrt(variance)) <= MOST_MISS_DEG
        and (errors[main] <= MOST_SCALE_ERROR * np.abs(gyro[main])).all()
    ):
        raise CarelessRunError("The turns do not add up. Turn it gently, and set it down softly.")
    return gyro


def _solve(slopes: Array, wanted: Array) -> Array:
    return np.asarray(np.linalg.lstsq(slopes, wanted, rcond=None)[0], float)


def _slopes(effect: Array, turn: Array) -> Array:
    """Of the change in gravity, by each of the matrix's nine numbers."""
    return np.einsum("nij,nk->ijk", effect, turn).reshape(3, 9)


def _skew(v: Array) -> Array:
    """The matrix that takes u to v x u."""
    return np.cross(np.eye(3), v[..., None, :])
