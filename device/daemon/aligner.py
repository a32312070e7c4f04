"""Puts the sensors, each on its own clock, onto one grid of times."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from device.daemon.sampler import Round
from device.files.recording_writer import DECIMALS
from drivers.imu.stream import ImuBatch
from models.motion.overflow import Overflow
from models.samples import Array, Batch, Mask

# A sensor that has said nothing for this long no longer holds the others back.
PATIENCE_S = 0.15
BRIDGED_PERIODS = 1.6  # a longer step between two samples has lost one


class Aligner:
    """Every batch has all of `segments`. A sensor that is lost or absent gives NaN."""

    def __init__(self, segments: Sequence[str]) -> None:
        self._segments = segments
        self.restart()

    def restart(self) -> None:
        """The next batch begins with the next round, however long after the last that is."""
        self._streams = {segment: _Stream() for segment in self._segments}
        self._done_s: float | None = None

    def feed(self, look: Round) -> Batch | None:
        for segment, batch in look.batches.items():
            self._streams[segment].append(batch)
        if self._done_s is None:
            if not look.batches:
                return None
            self._done_s = max(float(batch.t[0]) for batch in look.batches.values())
        heard = [s.last_s for s in self._streams.values() if s.last_s > look.t - PATIENCE_S]
        until_s = min(heard, default=look.t - PATIENCE_S)
        first, last = (math.floor(s * look.rate_hz + 1e-3) for s in (self._done_s, until_s))
        if last <= first:
            return None
        t = (np.arange(first + 1, last + 1) / look.rate_hz).round(DECIMALS)
        self._done_s = float(t[-1])
        return Batch(t, {s: stream.take(t).round(DECIMALS) for s, stream in self._streams.items()})


class _Stream:
    def __init__(self) -> None:
        self._t, self._readings = np.empty(0), np.empty((0, 6))
        self._at_rail: Mask | None = None
        self._overflow = Overflow()
        self._period_s = 0.0
        self.last_s = -math.inf

    def append(self, batch: ImuBatch) -> None:
        # Blending across an overflow would hide its jump, so it is made a plain clip first.
        readings = self._overflow.clip(batch.t, batch.readings)
        if readings is not batch.readings:
            at_rail = readings != batch.readings
            at_rail |= False if batch.at_rail is None else batch.at_rail
            batch = replace(batch, readings=readings, at_rail=at_rail)
        if self._at_rail is not None or batch.at_rail is not None:
            parts = ((self._at_rail, self._readings), (batch.at_rail, batch.readings))
            self._at_rail = np.concatenate(
                [
                    np.zeros(readings.shape, bool) if rail is None else rail
                    for rail, readings in parts
                ]
            )
        self._t = np.concatenate([self._t, batch.t])
        self._readings = np.concatenate([self._readings, batch.readings])
        self._period_s, self.last_s = batch.period_s, float(batch.t[-1])

    def take(self, t: Array) -> Array:
        """Readings at these times, which are later than any asked for before."""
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
        longest_s = BRIDGED_PERIODS * self._period_s
        if t[0] < times[0] or t[-1] > self.last_s or step_s.max() > longest_s:
            readings[(step_s > longest_s) | (share < 0.0) | (share > 1.001)] = np.nan
        keep = slice(int(before[-1]), None)
        self._t, self._readings = times[keep], values[keep]
        if self._at_rail is not None:
            self._at_rail = self._at_rail[keep] if self._at_rail[keep].any() else None
        return readings
