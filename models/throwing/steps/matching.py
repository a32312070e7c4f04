"""Scores a stretch of the symbol streams against all six steps of a reference, by LCS."""

from collections.abc import Iterable, Mapping
from functools import lru_cache, reduce
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from models.samples import Array
from models.throwing import thresholds as th
from models.throwing.faults import STEPS
from models.throwing.steps.lcs import OnlineLcs
from models.throwing.steps.reference import Reference


class PatternMatch:
    """Follows one stretch of motion. It can be asked at any moment which step that is like."""

    def __init__(self, reference: Reference, segments: Iterable[str]) -> None:
        self._sensors = {segment: _SensorMatch(reference, segment) for segment in segments}

    def feed(self, texts: Mapping[str, str]) -> "PatternMatch":
        """More symbols, by segment. One that repeats the last adds nothing."""
        for segment, sensor in self._sensors.items():
            sensor.feed(texts[segment])
        return self

    def shares(self, step: str) -> dict[str, float]:
        """By segment, how much of the step's best pattern has been found."""
        return {s: float(sensor.shares[STEPS.index(step)]) for s, sensor in self._sensors.items()}

    def lead(self, step: str) -> float:
        """How much more the stretch is like this step than like any other; often below 0."""
        sensors = self._sensors.values()
        likeness = (reduce(np.add, [s.likeness for s in sensors]) / len(sensors)).tolist()
        own: float = likeness.pop(STEPS.index(step))
        return own - float(max(likeness))


class _SensorMatch:
    def __init__(self, reference: Reference, segment: str) -> None:
        by_step = tuple(reference.patterns[step][segment] for step in STEPS)
        patterns, self._firsts, self._sizes = _laid_out(by_step)
        self._lcs = OnlineLcs(patterns, reference.neighbour_credit)
        self._last, self._count = "", 0

    @property
    def shares(self) -> Array:
        return np.maximum.reduceat(self._lcs.lengths / self._sizes, self._firsts)

    @property
    def likeness(self) -> Array:
        """A short pattern is found in anything; weigh it down by what it leaves unexplained."""
        sizes = np.sqrt(self._sizes * np.maximum(self._sizes, min(self._count, th.TEACH_SYMBOLS)))
        return np.maximum.reduceat(self._lcs.lengths / sizes, self._firsts)

    def feed(self, text: str) -> None:
        if text := text.lstrip(self._last):
            self._last, self._count = text[-1], self._count + len(text)
            self._lcs.feed(text)


@lru_cache(maxsize=8)
def _laid_out(
    by_step: tuple[tuple[str, ...], ...],
) -> tuple[tuple[str, ...], NDArray[np.intp], Array]:
    """All steps' patterns in a row, where each step's begin, and their sizes."""
    patterns = sum(by_step, ())
    firsts = np.array([0, *accumulate(map(len, by_step[:-1]))])
    return patterns, firsts, np.array([len(pattern) for pattern in patterns], float)
