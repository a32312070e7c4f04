"""The counter: frames in, an `action` event for each throw and serve out."""

from collections.abc import Mapping, Sequence
from statistics import fmean

import numpy as np

from models.counting import features
from models.counting import thresholds as th
from models.counting.likeness import Likeness, peak_dps
from models.counting.swings import Swing, Swings
from models.counting.trigger import Trigger
from models.events import Event
from models.learning.model import Model
from models.motion.speed import swing_dps
from models.motion.tracker import Frame
from models.samples import ARM_SEGMENTS, Array, InputError

CLASSES = ("neither", "throw", "serve")


class Counter:
    """With a `sport`, every overarm swing gets the name that the sport has for it."""

    segments = ()

    def __init__(self, model: Model | None = None, sport: str | None = None) -> None:
        if sport is not None and sport not in th.SPORTS:
            raise InputError(f"the sport {sport!r} is not one of {', '.join(th.SPORTS)}")
        self._model = checked(model or Model.shipped("count"))
        self._likeness = Likeness(self._model.examples)
        self._only_kind = th.SPORTS[sport] if sport else None
        taught = {n for its in self._model.examples.values() for n in its.labels.tolist()}
        if self._only_kind == "serve" and CLASSES.index("throw") in taught:
            self._only_kind = None  # a server who taught it their throws wants them kept apart
        self._last_t = -np.inf
        self._start()

    def _start(self) -> None:
        segments = [s for s in ARM_SEGMENTS if s in self._model.classifiers]
        least_dps = trigger_dps(self._model.method, segments)
        for segment in least_dps.keys() & self._model.examples.keys():
            gentlest_dps = min(map(peak_dps, self._model.examples[segment].windows.astype(float)))
            own_dps = max(th.TAUGHT_TRIGGER_SHARE * gentlest_dps, th.TEACH_TRIGGER_DPS[segment])
            least_dps[segment] = min(least_dps[segment], own_dps)
        self._swings = Swings(Trigger(least_dps), segments)

    def step(self, frame: Frame) -> list[Event]:
        return self._count(self._swings.step(frame))

    def replay(self, frames: Sequence[Frame]) -> list[Event]:
        self._start()
        return [event for frame in frames for event in self.step(frame)]

    def finish(self) -> list[Event]:
        return self._count(self._swings.finish())

    def _count(self, swings: list[Swing]) -> list[Event]:
        events: list[Event] = []
        for swing in swings:
            peak = swing.peak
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

    def _decide(self, swing: Swing) -> tuple[str, float] | None:
        decision = decide(self._model.method, shares_of(self._model, swing.windows))
        if distances := self._likeness.distances(swing.windows):
            nearest = min(distances, key=distances.__getitem__)
            if distances[nearest] <= th.TAUGHT_REACH:
                return CLASSES[nearest], 1.0 - distances[nearest] / 2
            if decision and len(distances) > 1:
                return CLASSES[nearest], decision[1]
        return decision


def checked(model: Model) -> Model:
    model.check("count", features.SIZES)
    if model.classes != CLASSES or not model.classifiers:
        raise InputError("the model is damaged: it does not tell throws from serves")
    for examples in model.examples.values():
        if fault := examples.fault(len(features.GRID_S), len(CLASSES)):
            raise InputError(f"the model is damaged: {fault}")
    return model


def trigger_dps(method: str, segments: Sequence[str]) -> dict[str, float]:
    upperarm_dps = th.TRIGGER_DPS if method == "paper" else th.TRIGGER_UPPERARM_DPS
    return {s: upperarm_dps if s == "upperarm" else th.TRIGGER_DPS for s in segments}


def shares_of(model: Model, windows: Mapping[str, Array]) -> dict[str, Array]:
    """Each sensor's shares of CLASSES."""
    describe = features.METHODS[model.method]
    return {s: model.classifiers[s].probabilities(describe(w)) for s, w in windows.items()}


def decide(method: str, shares: Mapping[str, Array]) -> tuple[str, float] | None:
    """The kind and its score, if the sensors' shares of CLASSES make it an action."""
    if not shares:
        return None
    _, throw, serve = np.mean(list(shares.values()), axis=0).tolist()
    if method == "paper":
        score, sure = max(throw, serve), th.PAPER_SURE
    else:  # a swing that is surely one of the two counts, even if it is hard to say which
        score, sure = throw + serve, fmean(th.SURE[segment] for segment in shares)
    if score < sure:
        return None
    return "throw" if throw >= serve else "serve", score
