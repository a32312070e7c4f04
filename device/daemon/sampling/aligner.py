"""Puts the sensors, each on its own clock, onto one grid of times."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from device.daemon.sampling.sampler import Round
from device.files.calibration import Calibration
from drivers.imu.batch import ImuBatch
from models.motion.repair.overflow import Overflow
from models.samples import Array, Batch, Mask

# A sensor that has said nothing for this long no longer holds the others back.
PATIENCE_S = 0.15
BRIDGED_PERIODS = 1.6  # a longer step between two samples has lost one


class Aligner:
    """Every batch has all of `segments`. A sensor that is lost or absent gives NaN."""

    def __init__(
        self, segments: Sequence[str], calibration: Mapping[str, Calibration] = {}
    ) -> None:
        self._segments, self._calibration = segments, calibration
        self.restart()

    def restart(self) -> None:
        """The next batch begins with the next round, however long after the last that is."""
        self._streams = {
            segment: _Stream(partial(self._calibration.get, segment)) for segment in self._segments
        }
        self._done_s: float | None = None

    def feed(self, look: Round, wait_s: float = 0.0) -> Batch | None:
        """Samples are kept back until they span `wait_s`."""
        for segment, batch in look.batches.items():
            self._streams[segment].append(batch)
        if self._done_s is None:
            if not look.batches:
                return None
            self._done_s = max(batch.first_s for batch in look.batches.values())
        until_s, patient_s = math.inf, look.t - PATIENCE_S
        for stream in self._streams.values():
            if patient_s < stream.last_s < until_s:
                until_s = stream.last_s
        first = math.floor(self._done_s * look.rate_hz + 1e-3)
        last = math.floor((patient_s if until_s == math.inf else until_s) * look.rate_hz + 1e-3)
        if last <= first + wait_s * look.rate_hz:
            return None
        t = np.arange(first + 1.0, last + 1.0) / look.rate_hz  # every rate's period is whole ms
        self._done_s = last / look.rate_hz
        return Batch(t, {segment: stream.take(t) for segment, stream in self._streams.items()})


class _Stream:
    def __init__(self, calibration: Callable[[], Calibration | None]) -> None:
        self._calibration = calibration
        self._packed: list[ImuBatch] = []
        self._t, self._readings = np.empty(0), np.empty((0, 6))
        self._at_rail: Mask | None = None
        self._overflow = Overflow()
        self._longest_step_s = 0.0
        self._unbroken_from_s = self.last_s = -math.inf

    def append(self, batch: ImuBatch) -> None:
        """It stays as bytes, since several cost hardly more to unpack than one."""
        if self._packed and self._packed[0].units_per_count != batch.units_per_count:
            self._unpack()
        self._packed.append(batch)
        self._longest_step_s = BRIDGED_PERIODS * batch.period_s
        if batch.step_s > self._longest_step_s:
            self._unbroken_from_s = batch.last_s
        elif batch.first_s - self.last_s > self._longest_step_s:
            self._unbroken_from_s = batch.first_s
        self.last_s = batch.last_s

    def _unpack(self) -> None:
        packed, self._packed, calibration = self._packed, [], self._calibration()
        t = np.concatenate([each.t for each in packed])
        batch = replace(packed[0], data=b"".join([each.data for each in packed]))
        read, at_rail = batch.readings, batch.at_rail
        # Blending across an overflow would hide its jump, so it is made a plain clip first.
        readings = self._overflow.clip(t, read)
        if readings is not read:
            at_rail = readings != read if at_rail is None else at_rail | (readings != read)
        if calibration and calibration.rails == batch.rails:
            readings, clipped = calibration.correction.apply(readings, np.repeat(batch.rails, 3))
            at_rail = clipped if clipped.any() else None
        if self._at_rail is not None or at_rail is not None:
            parts = ((self._at_rail, self._readings), (at_rail, readings))
            self._at_rail = np.concatenate(
                [np.zeros(rows.shape, bool) if rail is None else rail for rail, rows in parts]
            )
        self._t = np.concatenate((self._t, t))
        self._readings = np.concatenate((self._readings, readings))

    def take(self, t: Array) -> Array:
        """Readings at these times, which are later than any asked for before."""
        if self._packed:
            self._unpack()
        times, values = self._t, self._readings
        if len(times) < 2:
            return np.full((len(t), 6), np.nan)
        before = times[1:-1].searchsorted(t)
        before_t = times[before]
        step_s = times[1:][before] - before_t
        share = (t - before_t) / step_s
        readings: Array = values.take(before, 0)  # cheaper than indexing rows
        readings += (values[1:].take(before, 0) - readings) * share[:, None]
        if self._at_rail is not None:
            # Blending would round off a flat top, and the analysis knows clipping by it.
            nearest = before + (share > 0.5)
            readings = np.where(self._at_rail[nearest], values[nearest], readings)
        if times.item(0) < self._unbroken_from_s or not (
            times.item(0) <= t.item(0) and t.item(-1) <= self.last_s
        ):
            readings[(step_s > self._longest_step_s) | (share < 0.0) | (share > 1.001)] = np.nan
        keep = before.item(-1)
        self._t, self._readings = times[keep:], values[keep:]
        if self._at_rail is not None:
            self._at_rail = self._at_rail[keep:] if self._at_rail[keep:].any() else None
        return readings
