"""Adapts the exercise model to one player, with numpy alone, so it can be done on the device."""

from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from models.events import Event
from models.learning.model import Model
from models.learning.network import Network, softmax
from models.learning.stream import HOP_S
from models.motion.tracker import Frame
from models.rehab import exercise_features as features
from models.rehab import thresholds as th
from models.rehab.names import exercise_kind as exercise_kind
from models.rehab.sets import SetFinder, Window, Windows
from models.samples import Array, InputError


class ExerciseTeacher:
    """An analysis that takes the next even set for this exercise. Then `taught` is the model."""

    segments = ("forearm",)

    def __init__(self, model: Model, kind: str) -> None:
        self._model, self.kind = model, kind
        self._windows, self._sets = Windows(), SetFinder()
        self._described: deque[tuple[float, Array]] = deque(maxlen=round(th.LONGEST_SET_S / HOP_S))
        self.taught: Model | None = None

    @property
    def reps(self) -> int:
        return (self._sets.so_far() or ("", 0))[1]

    def step(self, frame: Frame) -> list[Event]:
        events = [event for window in self._windows.step(frame) for event in self._take(window)]
        events += self._sets.wait_until(float(frame.t[-1]))
        for event in events:
            if event["type"] == "set":
                last_t = event["end_t"] - th.WINDOW_S
                described = [x for t, x in self._described if event["t"] <= t <= last_t]
                if len(described) >= th.TEACH_LEAST_WINDOWS:
                    self.taught = adapt(self._model, {self.kind: described})
        return events

    def finish(self) -> list[Event]:
        return []

    def _take(self, window: Window) -> list[Event]:
        rows, first = window.rows, window.hops[0]
        if active := features.is_active(rows):
            describe = features.METHODS[self._model.method]
            self._described.append((first.t, describe(rows, first.mirrored)))
        shares = np.eye(len(features.CLASSES))[features.CLASSES.index(self.kind) if active else 0]
        return self._sets.add(window, shares)


def describe_set(model: Model, frames: Iterable[Frame]) -> list[Array]:
    """The features of each window in which the arm moves."""
    windows = Windows()
    found = [window for frame in frames for window in windows.step(frame)] + windows.finish()
    describe = features.METHODS[model.method]
    return [describe(w.rows, w.hops[0].mirrored) for w in found if features.is_active(w.rows)]


def adapt(model: Model, sets: Mapping[str, list[Array]]) -> Model:
    """Refits the network's last layer to the player's windows, held close to what it was."""
    network = model.classifiers["forearm"]
    if not isinstance(network, Network):
        raise InputError("only a model made by the default method can be adapted")
    for kind, described in sets.items():
        if len(described) < th.TEACH_LEAST_WINDOWS:
            raise InputError(f"there is too little {kind.replace('_', ' ')}; record a whole set")
    hidden = np.array([network.hidden(x) for described in sets.values() for x in described])
    labels = [model.classes.index(kind) for kind, described in sets.items() for _ in described]
    wanted, change = np.eye(len(model.classes))[labels], np.zeros(network.output_weights.shape)
    step = 1.0 / (np.square(hidden).sum(axis=1).mean() / 2 + th.TEACH_PULL)  # cannot overshoot
    for _ in range(th.TEACH_STEPS):
        miss = softmax(hidden @ (network.output_weights + change)) - wanted
        change -= step * (hidden.T @ miss / len(hidden) + th.TEACH_PULL * change)
    adapted = replace(network, output_weights=(network.output_weights + change).astype(np.float32))
    return replace(
        model, classifiers={"forearm": adapted}, card={**model.card, "taught": list(sets)}
    )
