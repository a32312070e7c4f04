"""Teaches the counter one player's throws and serves, with numpy alone, as the device must."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from models.counting import thresholds as th
from models.counting.judging import CLASSES, checked, segments_of, shares_of
from models.counting.likeness import is_overarm
from models.counting.swings import Swing, Swings
from models.counting.trigger import Trigger
from models.events import Event
from models.learning.examples import Examples
from models.learning.model import Model
from models.motion.frame import Frame
from models.samples import ARM_SEGMENTS, Array, InputError

Windows = Mapping[str, Array]  # one swing, by sensor


class ExampleFinder:
    """Finds the swings of a player who was asked to throw or serve, however gently.

    If they are `labelled`, it gives every overarm swing, and the labels choose among them.
    """

    def __init__(self, model: Model, labelled: bool = False) -> None:
        self._labelled = labelled
        self._model, segments = model, segments_of(checked(model))
        least_dps = {segment: th.TEACH_TRIGGER_DPS[segment] for segment in segments}
        self._swings = Swings(Trigger(least_dps, model.method), segments)
        self._last_t = -np.inf

    def step(self, frame: Frame) -> list[Swing]:
        return [swing for swing in self._swings.step(frame) if self._takes(swing)]

    def finish(self) -> list[Swing]:
        return [swing for swing in self._swings.finish() if self._takes(swing)]

    def _takes(self, swing: Swing) -> bool:
        peak, window = swing.peak, swing.windows.get(swing.peak.segment)
        if window is None or peak.t - self._last_t < th.TEACH_APART_S:
            return False
        if not is_overarm(peak.segment, window):
            return False
        if self._labelled:
            return True
        neither = shares_of(self._model, {peak.segment: window})[peak.segment][0]
        if taken := bool(1.0 - neither >= th.TEACH_SURE):
            self._last_t = peak.t
        return taken


class CounterTeacher:
    """An analysis that takes three examples of each kind in turn, or all those in a recording."""

    segments = ()

    def __init__(self, model: Model, kinds: Sequence[str]) -> None:
        if not kinds or not set(kinds) <= set(CLASSES[1:]):
            raise InputError("the counter can be taught a throw, a serve or both")
        self._model, self._kinds = model, kinds
        self.swings: dict[str, list[Windows]] = {}
        self.done, self.of = 0, th.TEACH_EXAMPLES * len(kinds)
        self.begin_recording()

    def begin_recording(self, kind: str = "", labels_t: Sequence[float] = ()) -> None:
        """With `labels_t`, the examples are the fastest swings near those times."""
        self._kind, self._labels_t = kind, labels_t
        self._finder = ExampleFinder(self._model, labelled=bool(labels_t))
        self._seen: list[Swing] = []

    @property
    def wanted(self) -> str:
        """The kind to do now. Once all are done, it stays the last."""
        return self._kind or self._kinds[min(self.done, self.of - 1) // th.TEACH_EXAMPLES]

    @property
    def is_done(self) -> bool:
        return not self._kind and self.done >= self.of

    def step(self, frame: Frame) -> list[Event]:
        swings = self._finder.step(frame)
        if self._labels_t:
            self._seen += swings
            return []
        return self._take(swings)

    def finish(self) -> list[Event]:
        swings = self._seen + self._finder.finish()
        if self._labels_t:
            near = (
                [s for s in swings if abs(s.peak.t - t) <= th.SAME_THROW_S] for t in self._labels_t
            )
            swings = [max(its, key=lambda swing: swing.peak.rate_dps) for its in near if its]
        return self._take(swings)

    def model(self) -> Model:
        if not self.swings:
            raise InputError("no overarm swing was found at a time labelled as a throw or a serve")
        for kind, its in self.swings.items():
            if len(its) < th.TEACH_EXAMPLES:
                raise InputError(
                    f"teaching needs {th.TEACH_EXAMPLES} {kind}s, and found only {len(its)}"
                )
        return adapt(self._model, self.swings)

    def _take(self, swings: list[Swing]) -> list[Event]:
        events: list[Event] = []
        for swing in swings:
            if not self.is_done:
                self.swings.setdefault(self.wanted, []).append(swing.windows)
                self.done += 1
                events.append({"type": "example", "t": round(swing.peak.t, 3), "count": self.done})
        return events


def adapt(model: Model, swings: Mapping[str, Sequence[Windows]]) -> Model:
    """The model with these examples, in place of any that it had."""
    examples = {}
    for segment in ARM_SEGMENTS:
        seen = [
            (swing[segment], CLASSES.index(kind))
            for kind, its in swings.items()
            for swing in its
            if segment in swing
        ]
        if seen:
            windows, labels = zip(*seen, strict=True)
            examples[segment] = Examples(np.array(windows, np.float32), np.array(labels, np.int16))
    return replace(model, examples=examples, card={**model.card, "taught": list(swings)})
