"""Training recordings, and folds that keep each person wholly on one side."""

import logging
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from models.motion.frame import Frame
from models.samples import Batch, Record
from models.wear.wearing import Wearing, frames_of

# Wraps a list of jobs, with a word for what they are, to show how far they have got.
Progress = Callable[[Sequence[Any], str], Iterable[Any]]
SYNTHETIC = "synthetic"


@dataclass(frozen=True)
class Recording:
    source: str  # the folder, or SYNTHETIC
    name: str
    person: str
    wearing: Wearing
    batches: Callable[[], Iterable[Batch]]
    truth: Sequence[Record]
    kind: str = ""  # of everything in it, where it has no truth rows
    pace: str = ""
    train: bool = True

    def frames(self) -> Iterable[Frame]:
        return frames_of(self.batches(), self.wearing)


@dataclass(frozen=True)
class Job:
    """One run of `armcoach train`."""

    recordings: Sequence[Recording]
    method: str
    folds: int = 5
    seed: int = 0
    quick: bool = False
    epochs: int = 0
    progress: Progress = lambda jobs, _: jobs
    splits: int = 1  # how many times the people are dealt into folds

    def scaled(self, size: int) -> int:
        return size // 8 if self.quick else size

    def card(self) -> dict[str, Any]:
        sources = {recording.source for recording in self.recordings if recording.train}
        return {"sources": sorted(sources), "seed": self.seed}

    def fold_of(self, split: int = 0) -> dict[str, int]:
        """By person, spread so that every fold has some of each source."""
        people = sorted({(r.source, r.person) for r in self.recordings if self.folds})
        if split:
            random.Random(self.seed + split).shuffle(people)
            people.sort(key=lambda pair: pair[0])
        fold: dict[str, int] = {}
        for _, person in people:
            fold.setdefault(person, len(fold) % self.folds)
        return fold

    def held_out(self, split: int = 0) -> list[list[str]]:
        """The people of each fold."""
        fold = self.fold_of(split)
        held_out = [[p for p in fold if fold[p] == n] for n in sorted(set(fold.values()))]
        if len(held_out) == 1:
            logging.warning("there is only one person, so nobody can be held out for a score")
            return []
        return held_out

    def rounds(self) -> Iterable[list[str]]:
        """The people to hold out of each fit. The last fit, which is kept, holds out nobody."""
        return self.progress([*self.held_out(), []], "fit")
