"""The counter: frames in, an `action` event for each throw and serve out."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from models.counting import thresholds as th
from models.counting.judging import CLASSES, Decision, checked, decide, segments_of, shares_of
from models.counting.likeness import Likeness, peak_dps
from models.counting.swings import Swing, Swings
from models.counting.trigger import Trigger, trigger_dps
from models.events import Event
from models.learning.model import Model
from models.motion.frame import Frame
from models.motion.speed import swing_dps
from models.samples import InputError


class Counter:
    """With a `sport`, every overarm swing gets the name that the sport has for it."""

    segments = ()

    def __init__(self, model: Model | None = None, sport: str | None = None) -> None:
        self._model = checked(model or Model.shipped("count"))
        self._likeness = Likeness(self._model.examples)
        self.set_sport(sport)
        self._last_t = -np.inf
        self._judged: Swing | None = None
        self._judged_spans: deque[tuple[float, float]] = deque(maxlen=8)
        self._start()

    def set_sport(self, sport: str | None) -> None:
        if sport is not None and sport not in th.SPORTS:
            raise InputError(f"the sport {sport!r} is not one of {', '.join(th.SPORTS)}")
        self._only_kind = th.SPORTS[sport] if sport else None
        taught = {n for its in self._model.examples.values() for n in its.labels.tolist()}
        if self._only_kind == "serve" and CLASSES.index("throw") in taught:
            self._only_kind = None  # a server who taught it their throws wants them kept apart

    @property
    def is_busy(self) -> bool:
        """Whether a swing has begun that is not yet classified."""
        return self._swings.is_busy

    def _start(self) -> None:
        segments = segments_of(self._model)
        least_dps = trigger_dps(self._model.method, segments)
        for segment in least_dps.keys() & self._model.examples.keys():
            gentlest_dps = min(map(peak_dps, self._model.examples[segment].windows.astype(float)))
            own_dps = max(th.TAUGHT_TRIGGER_SHARE * gentlest_dps, th.TEACH_TRIGGER_DPS[segment])
            least_dps[segment] = min(least_dps[segment], own_dps)
        self._swings = Swings(Trigger(least_dps, self._model.method), segments)

    def step(self, frame: Frame) -> list[Event]:
        return self._count(self._swings.step(frame))

    def replay(self, frames: Sequence[Frame]) -> list[Event]:
        self._start()
        return [event for frame in frames for event in self.step(frame)]

    def finish(self) -> list[Event]:
        return self._count(self._swings.finish())

    def leave_out(self, first_t: float, last_t: float) -> None:
        """The coach has told of a throw in this span, and one movement is one record."""
        self._judged_spans.append((first_t, last_t))

    def is_judged(self, t: float) -> bool:
        return any(first_t <= t <= last_t for first_t, last_t in self._judged_spans)

    def _count(self, swings: list[Swing]) -> list[Event]:
        events: list[Event] = []
        for swing in swings:
            peak = swing.peak
            # Classifying is the costly part. A throw that was judged needs it only if the next
            # peak comes so soon that it may be part of the same action.
            if self.is_judged(peak.t):
                self._judged = swing
                continue
            judged, self._judged = self._judged, None
            if judged and peak.t - judged.peak.t < th.APART_S and self._decide(judged):
                self._last_t = judged.peak.t
            if peak.t - self._last_t >= th.APART_S and (decision := self._decide(swing)):
                self._last_t = peak.t
                events.append(
                    {
                        "type": "action",
                        "t": round(peak.t, 3),
                        "kind": self._only_kind or decision[0],
                        "score": round(decision[1], 2),
                        "sensor": peak.segment,
                        "swing_dps": swing_dps(swing.frame, peak.segment, peak.t),
                    }
                )
        return events

    def _decide(self, swing: Swing) -> Decision | None:
        shares = shares_of(self._model, swing.windows)
        return decide(self._model.method, shares, self._likeness.distances(swing.windows))
