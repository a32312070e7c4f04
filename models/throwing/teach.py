"""Makes a reference from good throws."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from models.events import Event, ThrowEvent
from models.learning.model import Model
from models.motion import rotation
from models.motion.frame import Frame
from models.samples import ARM_SEGMENTS, InputError
from models.throwing import thresholds as th
from models.throwing.coach import Coach
from models.throwing.faults import DEFAULT_LIMITS_DEG, FAULTS, STEPS
from models.throwing.judge.judgement import Judgement
from models.throwing.steps.lcs import OnlineLcs
from models.throwing.steps.reference import Reference

Patterns = dict[str, dict[str, str]]


@dataclass(frozen=True)
class _Example:
    patterns: Patterns
    angles_deg: dict[str, float]


class ThrowTeacher:
    """An analysis that collects throws without judging them. Each gives an `example` event."""

    segments = ARM_SEGMENTS
    wanted, of = "throw", th.TEACH_THROWS

    def __init__(self, overhand: bool = True, model: Model | None = None) -> None:
        # It takes any throw that the trees know, however unlike the usual patterns.
        self._any_throw = replace(
            Reference.shipped(), overhand=overhand, neighbour_credit=1.0, throw_pass=0.0
        )
        self._model = model
        self._examples: list[_Example] = []
        self._news: list[Event] = []
        self.begin_recording()

    @property
    def done(self) -> int:
        return len(self._examples)

    @property
    def is_done(self) -> bool:
        return self.done >= self.of

    def begin_recording(self, kind: str = "", labels_t: Sequence[float] = ()) -> None:
        """Keep the throws so far, and expect a clock that starts afresh."""
        self._coach = Coach(self._any_throw, model=self._model)
        self._coach.on_verdict = self._collect

    def step(self, frame: Frame) -> list[Event]:
        self._coach.step(frame)
        news, self._news = self._news, []
        return news

    def finish(self) -> list[Event]:
        self._coach.finish()
        news, self._news = self._news, []
        return news

    def _collect(self, judgement: Judgement, throw: ThrowEvent) -> None:
        if any("left_out" in step for step in throw["steps"]):  # sound throws would not match it
            text = "The arm did not go all the way back. Learn that in the pose drill first."
            self._news.append({"type": "note", "t": throw["t"], "title": "Not taken", "text": text})
        elif all("match" in step for step in throw["steps"]):  # every one was seen
            self._examples.append(_Example(_patterns(judgement), throw["angles"]))
            self._news.append({"type": "example", "t": throw["t"], "count": len(self._examples)})

    def reference(self, name: str, most_patterns: int = th.TEACH_PATTERNS) -> Reference:
        """It has the usual limits, even where these throws break them."""
        if len(self._examples) < th.TEACH_LEAST_THROWS:
            raise InputError(
                f"found {len(self._examples)} whole throws, and a reference needs at least "
                f"{th.TEACH_LEAST_THROWS}; record about five, and check which arm is set"
            )
        patterns = {
            step: {
                segment: _cover([e.patterns[step][segment] for e in self._examples], most_patterns)
                for segment in ARM_SEGMENTS
            }
            for step in STEPS
        }
        return Reference(name, patterns, DEFAULT_LIMITS_DEG, overhand=self._any_throw.overhand)

    def would_move(self) -> dict[str, float]:
        """For each limit that these throws break, the one that would let them pass."""
        limits_deg = {}
        for fault in FAULTS:
            usual_deg = median(example.angles_deg[fault.angle] for example in self._examples)
            if fault.excess_deg(usual_deg, fault.limit_deg) > 0:
                room_deg = th.TEACH_ROOM_DEG if fault.when_over else -th.TEACH_ROOM_DEG
                limits_deg[fault.angle] = float(np.clip(round(usual_deg + room_deg), 0, 180))
        return limits_deg


def _patterns(judgement: Judgement) -> Patterns:
    """A few symbols for each step, evenly spaced along the way that gravity travels."""
    motion = judgement.motion
    patterns: Patterns = {step: {} for step in STEPS}
    for segment, runs in judgement.strings.items():
        up = rotation.up_in_sensor(motion.segments[segment].q)
        travel = np.append(0.0, np.cumsum(rotation.norm(np.diff(up, axis=0))))
        for number, step in enumerate(STEPS, 1):
            span = judgement.span(number)
            start, end = np.interp(span, motion.t, travel)
            marks = np.linspace(start, end, th.TEACH_SYMBOLS)
            times = np.clip(np.interp(marks, travel, motion.t), *span)
            picked = dict.fromkeys((np.searchsorted(runs.start_t, times, "right") - 1).tolist())
            text = "".join(runs.text[run] for run in picked)
            patterns[step][segment] = "".join(
                s for s, b in zip(text, " " + text, strict=False) if s != b
            )
    return patterns


def _cover(examples: Sequence[str], most: int) -> tuple[str, ...]:
    """The few patterns that best match all examples, chosen greedily."""
    options = tuple(sorted({e for e in examples if len(e) >= median(map(len, examples))}))
    lengths = [OnlineLcs(options, Reference.neighbour_credit).feed(e).lengths for e in examples]
    shares = (np.array(lengths) / [len(p) for p in options]).T
    # A short pattern is found in anything; weigh it down by what it leaves unexplained.
    shares *= np.array([[math.sqrt(min(len(p) / len(e), 1.0)) for e in examples] for p in options])
    covered, chosen = np.zeros(len(examples)), []
    for _ in range(most):
        gains = np.maximum(shares - covered, 0.0).sum(axis=1)
        if gains.max() <= 0.0:
            break
        chosen.append(options[int(gains.argmax())])
        covered = np.maximum(covered, shares[gains.argmax()])
    return tuple(chosen)
