"""Spots the five functional tasks in a stream: frames in, `task` events out."""

import numpy as np

from models.learning.model import Model
from models.learning.window import RATE_HZ
from models.motion.tracker import Frame
from models.rehab import task_features as features
from models.rehab import thresholds as th
from models.rehab.task_features import CLASSES
from models.rehab.trips import UPS, Trip, Trips
from models.samples import ARM_SEGMENTS, Array, Event, InputError


class Tasks:
    segments = ARM_SEGMENTS

    def __init__(self, model: Model | None = None) -> None:
        self._model = (model or Model.shipped("tasks")).check("tasks", features.SIZES)
        if self._model.classes != CLASSES or "arm" not in self._model.classifiers:
            raise InputError("the model is damaged: it does not know the five tasks")
        self._trips = Trips()
        self._done_t = -np.inf

    def step(self, frame: Frame) -> list[Event]:
        return self.judge(self._trips.step(frame))

    def finish(self) -> list[Event]:
        return self.judge(self._trips.finish())

    def judge(self, trips: list[Trip]) -> list[Event]:
        events = []
        for trip in (trip for trip in trips if trip.t >= self._done_t):
            shares = self._model.classifiers["arm"].probabilities(
                features.posture_features(trip.rows)
            )
            if 1.0 - shares[0] >= th.TASK_SHARE:
                events.append(_event(trip, shares))
                self._done_t = events[-1]["lower_start_t"]
        return events


def _event(trip: Trip, shares: Array) -> Event:
    kind = CLASSES[1 + int(shares[1:].argmax())]
    rows = features.parts(trip.rows, kind)
    times = [round(trip.t + row / RATE_HZ, 2) for row in rows]
    elevation_deg = np.degrees(np.arccos(np.clip(trip.rows[:, UPS[3]], -1.0, 1.0)))
    return {
        "type": "task",
        **dict(zip(("t", "lift_end_t", "lower_start_t", "end_t"), times, strict=True)),
        "kind": kind,
        "score": round(float(1.0 - shares[0]), 2),
        "parts": {
            name: {
                "seconds": round(times[n + 1] - times[n], 2),
                "peak_elevation_deg": round(float(elevation_deg[rows[n] : rows[n + 1] + 1].max())),
            }
            for n, name in enumerate(("lift", "hold", "lower"))
        },
    }
