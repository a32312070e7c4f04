"""Training recordings, and folds that keep each person wholly on one side."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from models.motion.tracker import Frame, Tracker
from models.motion.wearing import Wearing
from models.samples import Batch, Event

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
    truth: Sequence[Event]
    kind: str = ""  # of everything in it, where it has no truth rows
    pace: str = ""
    train: bool = True

    def frames(self) -> Iterable[Frame]:
        tracker = Tracker(self.wearing)
        for batch in self.batches():
            yield from tracker.feed(batch)
        yield from tracker.finish()


def folds_of(recordings: Sequence[Recording], folds: int) -> dict[str, int]:
    """Each person's fold, spread so that every fold has some of each source."""
    people: dict[str, list[str]] = defaultdict(list)
    for recording in recordings:
        if recording.source != SYNTHETIC:
            people[recording.source].append(recording.person)
    fold: dict[str, int] = {}
    for source in sorted(people):
        for person in sorted(set(people[source]) - fold.keys()):
            fold[person] = len(fold) % folds
    return fold
