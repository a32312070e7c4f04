"""Follows one sensor as it is rolled from face to face."""

import numpy as np

from models.calibration.correction import Correction
from models.calibration.fit import BrokenSensorError, CarelessRunError, Move, fit
from models.samples import Array

# The axis that is up, from 1 for x. Four quarter turns about y, x and z in turn show every face.
FACES = (3, 1, -3, -1, 3, 2, -3, -2, 3, 1, 2, -1, -2, 1)
STEP_S = 0.02
REST_STEPS, PARTS = 50, 5  # a rest's parts must agree to within these
REST_SHARE, REST_DPS = 0.012, 1.0
MOST_WAIT_S = 30.0
LEAST_GRAVITY_G = 0.08  # the widest range taken for the narrowest still reads an eighth


class Rolling:
    """`feed` raises CarelessRunError or BrokenSensorError."""

    def __init__(self) -> None:
        self.correction: Correction | None = None
        self.is_wrong_face = False
        self._rests: list[Array] = []
        self._moves: list[Move] = []
        self._steps: list[Array] = []  # since the last rest: seconds, and the mean reading
        self._sum, self._waited_s = np.zeros(7), 0.0
        self._has_moved = False
        self._known: dict[int, int] = {}  # what it reads on each face so far

    @property
    def done(self) -> int:
        return len(self._rests)

    def feed(self, readings: Array, period_s: float, gyro_rail_dps: float) -> None:
        if self._rests and np.abs(readings[:, 3:]).max() >= 0.997 * gyro_rail_dps:
            raise CarelessRunError("It was turned too fast, or its gyro's range is far too small.")
        for row in readings:
            self._sum += period_s * np.concatenate(([1.0], row))
            if self._sum[0] >= 0.85 * STEP_S:
                self._steps.append(np.concatenate((self._sum[:1], self._sum[1:] / self._sum[0])))
                self._sum = np.zeros(7)
        self._waited_s += period_s * len(readings)
        if (rest := self._rest()) is not None:
            self._take(rest)
        if self._waited_s > MOST_WAIT_S:
            raise CarelessRunError("It was not laid still on that side in time.")

    def _rest(self) -> Array | None:
        if len(self._steps) < REST_STEPS:
            return None
        parts = np.array(self._steps[-REST_STEPS:])[:, 1:].reshape(PARTS, -1, 6).mean(axis=1)
        mean, spread = parts.mean(axis=0), np.ptp(parts, axis=0)
        size_g = max(float(np.linalg.norm(mean[:3])), 0.5)
        if spread[:3].max() <= REST_SHARE * size_g and spread[3:].max() <= REST_DPS:
            return mean
        self._has_moved = True
        return None

    def _take(self, rest: Array) -> None:
        size_g = np.abs(rest[:3]).max()
        if size_g < (0.3 * np.abs(self._rests[0][:3]).max() if self._rests else LEAST_GRAVITY_G):
            raise BrokenSensorError("Its accelerometer does not read on every axis.")
        axis = int(np.abs(rest[:3]).argmax())
        read, wanted = (axis + 1) * int(np.sign(rest[axis])), FACES[self.done]
        if not self._rests:
            # The board may be any way round in its pod, but so may a pod that nobody has touched.
            fits = read == wanted or self._has_moved
        else:
            fits = self._known.get(wanted) == read or not (
                wanted in self._known or read in self._known.values()
            )
        self.is_wrong_face = (
            not fits and bool(self._rests) and read != self._known[FACES[self.done - 1]]
        )
        if not fits:
            return
        self._known |= {wanted: read, -wanted: -read}
        steps, self._steps, self._waited_s = np.array(self._steps), [], 0.0
        if self._rests:
            self._moves.append(Move(steps[:, 0], steps[:, 1:]))
        self._rests.append(rest)
        if self.done == len(FACES):
            faces = np.array([np.sign(face) * np.eye(3)[abs(face) - 1] for face in FACES])
            self.correction = fit(faces, np.array(self._rests), self._moves)
