"""Trains the trees that find a throw's steps, and scores the coach on people it has not seen.

Synthetic throwers come with every point's step. A real throw has only its time of release, so a
first, rough ensemble that knows only the synthetic ones labels its steps.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import accumulate, pairwise, starmap
from typing import Any

import numpy as np
from joblib import Parallel, delayed
from numpy.typing import NDArray

from models.learning.boosting import boost
from models.learning.forest import Forest, Summed
from models.learning.model import Model
from models.learning.people import SYNTHETIC, Job, Recording
from models.motion import rotation
from models.motion.frame import Frame
from models.pipeline import Pipeline
from models.samples import ARM_SEGMENTS, Array, Indices, InputError, Mask, Record
from models.scoring.coach import CoachScore
from models.scoring.timing import run_timed
from models.synthetic.throwers.deliveries import wander
from models.synthetic.throwers.people import person
from models.throwing.coach import Coach
from models.throwing.steps import labels
from models.throwing.steps.features import MEMORY, features
from models.throwing.steps.likeness import METHOD, MODE, TREES
from models.throwing.steps.points import Points
from models.wear.wearing import Wearing, frames_of

METHODS = (METHOD,)
PEOPLE, FIRST_SEED = 4000, 100_000
ROUNDS, DEPTH = 100, 9
ROUGH_PEOPLE, ROUGH_ROUNDS = 500, 15
# Real people are few, so each is worn again several ways, and counts for more.
COPIES, THROWER_COPIES = 5, 16
REAL_WEIGHT, REAL_THROW_WEIGHT = 1.2, 4.0
SERVE_WEIGHT, SERVE_S = 9.0, 0.8  # within this of a serve
HOLD_WEIGHT, GIVEN_UP_WEIGHT = 3.0, 2.0
STRAP_SD_DEG, TILT_SD_DEG, HAND_ROLL_SD_DEG = (10.0, 4.0, 4.0), (5.0, 5.0, 0.0), 18.0
# A slow sway makes each copy another person's way. Its rates hold for an arm that turns this fast.
STYLE_SD_DEG, STYLE_HZ, STYLE_RAD_S = 6.0, (0.2, 1.2), 5.0
NO_THROW_STRESS = 2.0  # a false throw is worse than a landmark that is a point off
AROUND_RELEASE_S = (-1.25, 1.75)  # a real throw lies within this
LEAST_PUSH_SHARE = 0.1  # low, since the rough trees know only synthetic beginners


@dataclass(frozen=True)
class PointRun:
    """One recording's points."""

    person: str
    t: Array
    held: Mask
    channels: Array
    labels: Indices
    weights: Array
    families: Collection[str] = ()

    def features(self) -> NDArray[np.float32]:
        return features(np.concatenate((self.channels[[0] * MEMORY], self.channels)))


@dataclass(frozen=True)
class PointExamples:
    """The points that are worth learning from. `way` has each one's place in `ways`."""

    x: NDArray[np.float32]
    labels: Indices
    weights: Array
    way: Indices
    ways: Sequence[tuple[str, Collection[str]]]  # person and families

    def fit(self, rounds: int, seed: int, without: Collection[str] = ()) -> Forest:
        """`without` has the people and the families to leave out."""
        kept = np.array([{name, *families}.isdisjoint(without) for name, families in self.ways])
        rows = kept[self.way]
        stress = np.where(np.arange(len(labels.LABELS)) == labels.NO_THROW, NO_THROW_STRESS, 1.0)
        return boost(
            self.x[rows], self.labels[rows], self.weights[rows], stress, rounds, DEPTH, seed
        )


def train(job: Job) -> tuple[Model, dict[str, Any]]:
    found, rounds = examples(job, PEOPLE), job.scaled(ROUNDS)
    held_out = [*job.held_out(), []]
    fits = (delayed(found.fit)(rounds, job.seed, people) for people in held_out)
    forests = Parallel(n_jobs=-1)(fits)
    models = [Model(MODE, METHOD, labels.LABELS, {TREES: each}, job.card()) for each in forests]
    scores: dict[str, CoachScore] = defaultdict(CoachScore)
    for recording in job.progress(job.recordings, "recording"):
        for people, model in zip(held_out, models, strict=True):
            if recording.person in people:
                pipeline = Pipeline([Coach(model=model)], recording.wearing)
                events, seconds = run_timed(pipeline, recording.batches())
                scores[recording.source].add(
                    recording.name, recording.pace, events, recording.truth, seconds
                )
    return models[-1], {name: scores[name].result() for name in sorted(scores)}


def examples(job: Job, people: int) -> PointExamples:
    people = job.scaled(job.scaled(people))
    seeds = range(first := FIRST_SEED + job.seed * people, first + people)
    real = [recording for recording in job.recordings if recording.train]
    with Parallel(n_jobs=-1) as parallel:
        ways: list[PointRun] = parallel(map(delayed(_synthetic), job.progress(seeds, "thrower")))
        few = _joined([(way, slice(None)) for way in ways[:ROUGH_PEOPLE]])
        rough = Summed(few.fit(ROUGH_ROUNDS, job.seed))
        for copies in parallel(delayed(_real)(r, rough, [job.seed, n]) for n, r in enumerate(real)):
            ways += copies
        picks = parallel(delayed(_telling)(w, rough, [job.seed, n]) for n, w in enumerate(ways))
    return _joined(list(zip(ways, picks, strict=True)))


def _joined(picked: Sequence[tuple[PointRun, Mask | slice]]) -> PointExamples:
    return PointExamples(
        np.concatenate([way.features()[rows] for way, rows in picked]),
        np.concatenate([way.labels[rows] for way, rows in picked]),
        np.concatenate([_weights(way)[rows] for way, rows in picked]),
        np.concatenate([np.full(len(way.t), n)[rows] for n, (way, rows) in enumerate(picked)]),
        [(way.person, way.families) for way, _ in picked],
    )


def _weights(way: PointRun) -> Array:
    given_up = np.where(way.labels == labels.GIVEN_UP, GIVEN_UP_WEIGHT, 1.0)
    return way.weights * np.where(way.held, HOLD_WEIGHT, 1.0) * given_up


def _telling(way: PointRun, rough: Summed, seed: list[int]) -> Mask:
    """Most points are plainly no part of a throw's middle, and few of those are needed.

    The choice goes by the features alone, so it does not bend the trees' probabilities.
    """
    likeness = rough.likeness(way.features())
    plain = likeness[
        :, [labels.NO_THROW, labels.WIND_UP, labels.STRIDE, labels.AFTER, labels.ASIDE]
    ]
    chance = 0.15 + 0.5 * way.held + 0.8 * np.sqrt(np.abs(1.0 - plain.sum(axis=1)))
    return (np.random.default_rng(seed).random(len(chance)) < chance) & (way.weights > 0)


def _way(name: str, frames: Iterable[Frame]) -> PointRun | None:
    sampler = Points()
    if not (points := [point for frame in frames for point in sampler.step(frame)]):
        return None
    t, held, channels, _ = map(np.array, zip(*points, strict=True))
    return PointRun(name, t, held, channels, np.zeros(len(t), np.intp), np.ones(len(t)))


def _synthetic(seed: int) -> PointRun:
    thrower = person(seed)
    way = _way(SYNTHETIC, frames_of([thrower.recording], Wearing()))
    assert way
    return replace(way, labels=thrower.label_at(way.t, way.held), families=thrower.families)


def _real(recording: Recording, rough: Summed, seed: list[int]) -> list[PointRun]:
    frames, rng = list(recording.frames()), np.random.default_rng(seed)
    if frames and not frames[0].tracks.keys() >= set(ARM_SEGMENTS):
        raise InputError(f"{recording.name}: learning the steps needs both sensors on the arm")
    throws = [row for row in recording.truth if row["kind"] == "throw"]
    ways = []
    for copy in range(THROWER_COPIES if throws else COPIES):
        if way := _way(recording.person, _worn_again(frames, rng) if copy else frames):
            if throws:
                way = replace(way, labels=_steps_of(way, throws, rough))
            weights = np.where(way.labels, REAL_THROW_WEIGHT, REAL_WEIGHT)
            # Someone who mimes both makes a serve just as they make a throw, so it teaches nothing.
            for t in (row["t"] for row in recording.truth if row["kind"] == "serve"):
                weights[np.abs(way.t - t) < SERVE_S] = 0.0 if throws else SERVE_WEIGHT
            ways.append(replace(way, weights=weights))
    return ways


def _worn_again(frames: Sequence[Frame], rng: np.random.Generator) -> Iterable[Frame]:
    """With other straps, a leaning world, a hand that rolls and another style."""
    tilt, *straps = (
        rotation.from_rotvec(np.radians(rng.normal(0.0, sd_deg)))
        for sd_deg in (TILT_SD_DEG, STRAP_SD_DEG, STRAP_SD_DEG)
    )
    (roll_deg, sway_deg), sway_rad_s = rng.normal(0.0, HAND_ROLL_SD_DEG, 2), rng.uniform(0.5, 3.0)
    t = np.concatenate([frame.t for frame in frames])
    q = {s: np.concatenate([frame.tracks[s].q for frame in frames]) for s in ARM_SEGMENTS}
    # The sway is a function of how far the arm has gone, so an arm that is held stays still.
    steps = rotation.norm(np.diff(rotation.along(q["forearm"]), axis=0, prepend=0.0))
    way_s = np.cumsum(np.nan_to_num(steps)) / STYLE_RAD_S
    sways = np.radians(STYLE_SD_DEG * wander(rng, way_s, STYLE_HZ, 6))
    shoulder, elbow = rotation.from_rotvec(sways[:, :3]), rotation.from_rotvec(sways[:, 3:])
    rolled = rotation.about(rotation.X, roll_deg + sway_deg * np.sin(sway_rad_s * t))
    turns = {
        "forearm": reduce(rotation.multiply, (elbow, straps[0], rolled)),
        "upperarm": straps[1],
    }
    q = {s: reduce(rotation.multiply, (tilt, shoulder, q[s], turns[s])) for s in q}
    starts = accumulate((len(frame.t) for frame in frames), initial=0)
    for frame, rows in zip(frames, starmap(slice, pairwise(starts)), strict=True):
        yield replace(frame, tracks={s: replace(frame.tracks[s], q=q[s][rows]) for s in q})


def _steps_of(way: PointRun, throws: Sequence[Record], rough: Summed) -> Indices:
    """The likeliest way through all the steps in their order, with release at its known time."""
    likeness, steps = rough.likeness(way.features()), way.labels.copy()
    pushed = likeness[:, labels.PUSH].copy()
    likeness[:, labels.ACCELERATION] += pushed
    order = [labels.NO_THROW, *range(labels.STRIDE, labels.AFTER + 1), labels.NO_THROW]
    released = order.index(labels.DECELERATION)
    for throw in throws:
        after_s = way.t - throw["t"]
        (rows,) = np.nonzero((after_s > AROUND_RELEASE_S[0]) & (after_s < AROUND_RELEASE_S[1]))
        earned = np.log(likeness[rows][:, order] + 1e-3)
        # It is known to be a throw, however unlike one the rough trees find it.
        hand_is_up = way.channels[rows, 3:4] < 0.35
        earned[:, [0, -1]] = np.minimum(earned[:, [0, -1]], -2.5) - 5.0 * hand_is_up
        earned[after_s[rows] < -0.03, released:] -= 10.0
        earned[after_s[rows] > 0.08, :released] -= 10.0
        steps[rows] = np.take(order, _best_path(earned, released))
        own = rows[steps[rows] == labels.ACCELERATION]
        if pushed[own].sum() > LEAST_PUSH_SHARE * likeness[own, labels.ACCELERATION].sum():
            steps[own] = labels.PUSH
    return steps


def _best_path(earned: Array, least_end: int) -> list[int]:
    """A column for each row, which stays or moves on by one."""
    totals, moved = np.append([0.0, 0.0], np.full(earned.shape[1] - 2, -np.inf)), []
    for row in earned:
        earlier = np.append(-np.inf, totals[:-1])
        moved.append(earlier > totals)
        totals = np.maximum(totals, earlier) + row
    column, path = least_end + int(totals[least_end:].argmax()), []
    for came in moved[::-1]:
        path.append(column)
        column -= int(came[column])
    return path[::-1]
