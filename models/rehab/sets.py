"""Finds and names sets of exercises by the forearm sensor alone."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median

import numpy as np

from models.events import SetEvent
from models.learning.model import Model
from models.learning.stream import HOP_ROWS, HOP_S, Hop, Hops
from models.learning.window import GYRO, UP
from models.motion.frame import Frame
from models.rehab import exercise_features as features
from models.rehab import thresholds as th
from models.rehab.exercise_features import RAISES, ROTATIONS
from models.rehab.names import OTHER
from models.rehab.outline import outline
from models.rehab.repertoire import Repertoire
from models.rehab.repetitions import Repetition, repetitions
from models.samples import Array

HOPS_A_WINDOW = features.ROWS // HOP_ROWS
# Each pair is easily confused, so a change within it is not taken for a new set.
_FAMILY = {kind: pair[0] for pair in (RAISES, ROTATIONS) for kind in pair}


def is_akin(kind: str, other: str) -> bool:
    return _FAMILY.get(kind, kind) == _FAMILY.get(other, other)


@dataclass(frozen=True)
class Window:
    hops: tuple[Hop, ...]

    @property
    def rows(self) -> Array:
        return np.concatenate([hop.rows["forearm"] for hop in self.hops])


class Windows:
    """Two seconds of unbroken forearm samples, every half second."""

    def __init__(self) -> None:
        self._hops = Hops(["forearm"])
        self._recent: deque[Hop] = deque(maxlen=HOPS_A_WINDOW)

    def step(self, frame: Frame) -> list[Window]:
        return self._join(self._hops.step(frame))

    def finish(self) -> list[Window]:
        return self._join(self._hops.finish())

    def _join(self, hops: Iterable[Hop]) -> list[Window]:
        windows = []
        for hop in hops:
            if "forearm" not in hop.rows:
                continue
            if self._recent and hop.t - self._recent[-1].t > 1.5 * HOP_S:  # one is missing
                self._recent.clear()
            self._recent.append(hop)
            if len(self._recent) == HOPS_A_WINDOW:
                windows.append(Window(tuple(self._recent)))
        return windows


class ForearmSets:
    def __init__(self, model: Model | None = None) -> None:
        self._model = model or Model.shipped("rehab")
        self._windows, self._sets = Windows(), SetFinder(Repertoire.of(self._model))

    @property
    def live(self) -> tuple[str, int] | None:
        """The set under way, and its repetitions so far."""
        return self._sets.so_far()

    def step(self, frame: Frame) -> list[SetEvent]:
        return self._take(self._windows.step(frame)) + self._sets.wait_until(float(frame.t[-1]))

    def finish(self) -> list[SetEvent]:
        return self._take(self._windows.finish()) + self._sets.finish()

    def _take(self, windows: list[Window]) -> list[SetEvent]:
        events = []
        for window in windows:
            rows, shares = window.rows, None
            if features.is_active(rows):
                described = features.METHODS[self._model.method](rows, window.hops[0].mirrored)
                shares = self._model.classifiers["forearm"].probabilities(described)
            events += self._sets.add(window, shares)
        return events


class SetFinder:
    """Joins windows that look like an exercise, and keeps the runs that repeat evenly."""

    def __init__(self, repertoire: Repertoire) -> None:
        self._repertoire = repertoire
        self._families = np.array([_FAMILY.get(kind, kind) for kind in repertoire.classes[1:]])
        self._hops: dict[float, Hop] = {}
        self._votes: list[tuple[float, Array]] = []  # each window's start, and its shares
        self._until_t = 0.0  # the end of the last window that was an exercise
        self._live: tuple[str, int] | None = None
        self._live_is_stale = False
        self._live_kind, self._live_named_t = OTHER, -np.inf
        self.last_set: tuple[Array, list[Repetition]] | None = None  # its rows, and their cuts

    def add(self, window: Window, shares: Array | None) -> list[SetEvent]:
        """`shares` are of the repertoire's classes, or None for an arm at rest."""
        start_t = window.hops[0].t
        events = self.wait_until(start_t + th.WINDOW_S)
        if shares is not None and 1.0 - shares[0] < th.EXERCISE_SHARE:
            shares = None
        if shares is not None or self._votes:
            self._hops |= {hop.t: hop for hop in window.hops}
        if shares is not None:
            self._votes.append((start_t, shares))
            self._until_t, self._live_is_stale = start_t + th.WINDOW_S, True
            events += self._split_on_change()
        return events

    def wait_until(self, now_t: float) -> list[SetEvent]:
        if self._votes and (
            now_t - self._until_t > th.PAUSE_S or now_t - self._votes[0][0] > th.LONGEST_SET_S
        ):
            return self.finish()
        return []

    def finish(self) -> list[SetEvent]:
        event = self._describe() if self._votes else None
        self._hops, self._votes, self._live = {}, [], None
        self._live_named_t = -np.inf
        return [event] if event else []

    def so_far(self) -> tuple[str, int] | None:
        if self._live_is_stale and len(self._votes) >= HOPS_A_WINDOW:
            rows, self._live_is_stale = self._rows(), False
            if self._until_t - self._live_named_t >= th.LIVE_NAME_S:
                self._live_kind, found = self._name(rows)
                self._live_named_t = self._until_t
            else:
                found = repetitions(rows, self._live_kind)
            # A count on a screen must not step back.
            shown = self._live[1] if self._live and self._live[0] == self._live_kind else 0
            is_set = self._live_kind != OTHER or shown or _is_deliberate(found)
            self._live = (self._live_kind, max(len(found), shown)) if is_set else None
        return self._live

    def _split_on_change(self) -> list[SetEvent]:
        count = round(th.CHANGE_S / HOP_S)
        before, lately = self._votes[:-count], self._votes[-count:]
        if len(before) < count:
            return []
        usual = self._families[int(np.sum([shares for _, shares in before], axis=0)[1:].argmax())]
        others = {self._families[int(shares[1:].argmax())] for _, shares in lately}
        if len(others) > 1 or usual in others:
            return []
        if OTHER in (usual, *others) and self._goes_on_as_before(lately[0][0] + HOP_S):
            return []
        later = {t: hop for t, hop in self._hops.items() if t >= lately[0][0] + HOP_S}
        until_t, self._until_t, self._votes = self._until_t, lately[0][0] + HOP_S, before
        events = self.finish()
        self._hops, self._votes, self._until_t = later, lately, until_t
        return events

    def _goes_on_as_before(self, since_t: float) -> bool:
        """Votes waver on a movement that is nearly a known one, though the arm does the same."""
        spans = (since_t - th.CHANGE_S, since_t), (since_t, np.inf)
        before, after = (self._rows(*span) for span in spans)
        turns = [rows[:, GYRO].T @ rows[:, GYRO] for rows in (before, after)]
        likeness = np.vdot(*turns) / (np.linalg.norm(turns[0]) * np.linalg.norm(turns[1]) + 1e-9)
        reach = [np.percentile(rows[:, UP][:, 0], [5, 95]) for rows in (before, after)]
        return bool(likeness > th.SAME_AXES and np.abs(reach[0] - reach[1]).max() < th.SAME_REACH)

    def _rows(self, from_t: float = -np.inf, to_t: float = np.inf) -> Array:
        hops = (hop for hop in self._hops.values() if from_t <= hop.t < min(to_t, self._until_t))
        return np.concatenate([hop.rows["forearm"] for hop in hops])

    def _name(self, rows: Array) -> tuple[str, list[Repetition]]:
        shares, known = np.array([shares for _, shares in self._votes]), self._repertoire
        votes = shares[:, 1:].mean(axis=0)
        for number in np.argsort(-np.log(shares[:, 1:] + th.LEAST_VOTE_SHARE).sum(axis=0)):
            if (kind := known.classes[1 + number]) == OTHER:
                continue
            share = votes[self._families == self._families[number]].sum()
            if known.ways and share < th.NAMED_SHARE:
                break
            found = repetitions(rows, kind)
            if not (kind in known.ways and found):
                return kind, found
            if known.distance(kind, outline(rows, found)) <= share * th.MOST_DISTANCE:
                return kind, found
        return OTHER, repetitions(rows, OTHER)

    def _describe(self) -> SetEvent | None:
        score = 1.0 - float(np.mean([shares[0] for _, shares in self._votes]))
        if score < th.SET_SHARE:
            return None
        kind, found = self._name(rows := self._rows())
        tempos_s = [rep.end_s - rep.start_s for rep in found]
        if len(found) < th.LEAST_REPS or _scatter(tempos_s) > th.MOST_TEMPO_SCATTER:
            return None
        if kind == OTHER and not _is_deliberate(found):
            return None
        self.last_set = rows, found
        start_t = next(iter(self._hops))
        return {
            "type": "set",
            "t": round(start_t + found[0].start_s, 2),
            "end_t": round(start_t + found[-1].end_s, 2),
            "kind": kind,
            "reps": len(found),
            "score": round(score, 2),
            "range_of": "forearm",
            "range_deg": round(median(rep.range_deg for rep in found)),
            "tempo_s": round(median(tempos_s), 2),
            "repetitions": [
                {
                    "t": round(start_t + rep.start_s, 2),
                    "range_deg": round(rep.range_deg),
                    "tempo_s": round(tempo_s, 2),
                }
                for rep, tempo_s in zip(found, tempos_s, strict=True)
            ],
        }


def _scatter(values: list[float]) -> float:
    """How far they usually lie from their median, as a share of it."""
    usual = median(values)
    return median(abs(value - usual) for value in values) / max(usual, 1e-9)


def _is_deliberate(found: list[Repetition]) -> bool:
    tempos_s = [rep.end_s - rep.start_s for rep in found]
    return (
        len(found) >= th.OTHER_LEAST_REPS
        and median(tempos_s) >= th.OTHER_LEAST_TEMPO_S
        and _scatter(tempos_s) <= th.OTHER_TEMPO_SCATTER
        and _scatter([rep.range_deg for rep in found]) <= th.OTHER_RANGE_SCATTER
    )
