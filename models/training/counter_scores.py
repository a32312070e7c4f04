"""Scores a counter on examined recordings, as it ships and as one player would teach it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from models.counting import features
from models.counting import thresholds as th
from models.counting.judging import CLASSES, classify, decide
from models.counting.likeness import Likeness
from models.counting.personal import adapt
from models.learning.model import Model
from models.samples import Array, Record
from models.scoring.counts import CountScore
from models.scoring.pairing import Row
from models.training import counter_examples as ex
from models.training.counter_examples import Examined, Example

TEACHINGS = 10  # draws of each player's examples in a split, as so few trials are left to score


@dataclass(frozen=True)
class Described:
    """A recording with the features of each of its examples, which every split shares."""

    one: Examined
    swings: list[tuple[Example, dict[str, Array]]]

    @classmethod
    def of(cls, one: Examined, method: str) -> "Described":
        describe = features.METHODS[method]
        swings = [
            (example, {s: describe(window) for s, window in _windows(example).items()})
            for example in sorted(one.examples, key=lambda example: example.t)
        ]
        return cls(one, swings)


_Judged = tuple[Examined, list[tuple[Example, dict[str, Array]]]]  # with each sensor's shares


def add_scores(
    recordings: Iterable[Described],
    model: Model,
    scores: dict[str, CountScore],
    rng: np.random.Generator,
) -> None:
    players: dict[tuple[str, str], list[_Judged]] = defaultdict(list)
    for described in recordings:
        one, recording = described.one, described.one.recording
        swings = [
            (example, {s: classify(model, s, x) for s, x in each.items()})
            for example, each in described.swings
        ]
        players[recording.source, recording.person].append((one, swings))
        choices = {"": one.segments} | {
            f", {s} alone": [s] for s in one.segments if len(one.segments) > 1
        }
        for suffix, segments in choices.items():
            events = _events(swings, segments, model.method)
            scores[recording.source + suffix].add(events, one.truth, one.seconds, recording.pace)
    for (source, _), judged in players.items():
        for _ in range(TEACHINGS):
            for events, truth, seconds in _taught(judged, model, rng):
                scores[f"{source}, taught {TEACHINGS} times"].add(events, truth, seconds)


def _taught(
    judged: Sequence[_Judged], model: Model, rng: np.random.Generator
) -> Iterable[tuple[list[Row], list[Record], float]]:
    """The rest of one player's trials, if they have more of each kind than teaching takes."""
    chosen: dict[str, list[tuple[Examined, Example]]] = {}
    for label, kind in enumerate(CLASSES[1:], 1):
        its = [
            (one, example)
            for one, swings in judged
            for example, _ in swings
            if example.label == label and example.lead == one.segments[0]
        ]
        if len(its) <= th.TEACH_EXAMPLES:
            return
        chosen[kind] = [its[n] for n in rng.permutation(len(its))[: th.TEACH_EXAMPLES]]
    windows = {kind: [_windows(example) for _, example in its] for kind, its in chosen.items()}
    likeness = Likeness(adapt(model, windows).examples)
    for one, swings in judged:
        used_t = [e.t for its in chosen.values() for other, e in its if other is one]
        events = _events(swings, one.segments, model.method, likeness)
        yield (
            [row for row in events if all(abs(row["t"] - t) > th.SAME_THROW_S for t in used_t)],
            [row for row in one.truth if all(abs(row["t"] - t) > th.SAME_THROW_S for t in used_t)],
            one.seconds,
        )


def _events(
    swings: Sequence[tuple[Example, dict[str, Array]]],
    segments: Sequence[str],
    method: str,
    likeness: Likeness | None = None,
) -> list[Row]:
    events: list[Row] = []
    for example, shares in swings:
        if example.lead != segments[0] or (events and example.t - events[-1]["t"] < th.APART_S):
            continue
        distances = likeness.distances(_windows(example)) if likeness else None
        if decision := decide(method, {s: shares[s] for s in segments if s in shares}, distances):
            events.append({"type": "action", "t": round(example.t, 3), "kind": decision[0]})
    return events


def _windows(example: Example) -> dict[str, Array]:
    return {segment: ex.as_recorded(wide) for segment, wide in example.windows.items()}
