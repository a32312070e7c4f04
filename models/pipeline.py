"""The one analysis path: batches in, events out."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol, runtime_checkable

from models.events import Event, FitCheckEvent
from models.motion.filter.tracker import Tracker
from models.motion.frame import Frame
from models.motion.thresholds import FRAME_S
from models.samples import Batch, InputError
from models.wear.fit_check import FitCheck
from models.wear.hanging import is_hanging
from models.wear.thresholds import REPLAY_S
from models.wear.watch import WearWatch, differ_much
from models.wear.wearing import Wearing, straightened


class Analysis(Protocol):
    """One thing to look for in the motion, such as throws."""

    @property
    def segments(self) -> Sequence[str]:
        """The sensors it cannot do without."""

    def step(self, frame: Frame) -> Sequence[Event]: ...

    def finish(self) -> Sequence[Event]: ...


@runtime_checkable
class Replays(Protocol):
    def replay(self, frames: Sequence[Frame]) -> Sequence[Event]:
        """Take these in place of the last frames, and return only the events that are new."""


def is_guided(analysis: Analysis) -> bool:
    """One that asks the player for poses says so with `guided = True`."""
    return getattr(analysis, "guided", False)


def waits(analysis: Analysis) -> bool:
    """One that is timing a still arm says so with `waits = True`."""
    return is_guided(analysis) or getattr(analysis, "waits", False)


def _outlasts_fit_check(event: Event) -> bool:
    """A fit check's poses look like the first steps of a throw."""
    return event["type"] not in ("step", "interrupted")


class Pipeline:
    """Runs analyses on one shared set of orientation filters."""

    def __init__(self, analyses: Sequence[Analysis], wearing: Wearing | None = None) -> None:
        self.analyses = list(analyses)
        self._tracker = Tracker()
        self._watch = WearWatch(wearing or Wearing())
        self._recent: deque[Frame] = deque(maxlen=round(REPLAY_S / FRAME_S))
        self._wear_news: list[Event] = []
        self.fit_check: FitCheck | None = None

    @property
    def wearing(self) -> Wearing:
        """As it was given, or as a fit check or the motion has since shown it to be."""
        return self._watch.wearing

    def start_fit_check(self) -> None:
        """Once it is over, the other analyses see the straps corrected."""
        self.fit_check = FitCheck(self.wearing.arm)

    def feed(self, batch: Batch) -> list[Event]:
        for analysis in [*self.analyses, self.fit_check] if self.fit_check else self.analyses:
            for segment in analysis.segments:
                if segment not in batch.readings:
                    raise InputError(f"there is no {segment} sensor, and this analysis needs one")
        return self._step(self._tracker.feed(batch))

    def finish(self) -> list[Event]:
        """The stream has ended: judge what was still waiting for more signal."""
        events = self._step(self._tracker.finish())
        if self.fit_check:
            events += [*self._end_fit_check(self.fit_check.finish()), *self._wear_news]
            self._wear_news = []
        return events + [event for analysis in self.analyses for event in analysis.finish()]

    def run(self, batches: Iterable[Batch]) -> Iterator[Event]:
        for batch in batches:
            yield from self.feed(batch)
        yield from self.finish()

    def _step(self, frames: Iterable[Frame]) -> list[Event]:
        events: list[Event] = []
        for recorded in frames:
            before = self._watch.wearing
            if wear := self._watch.step(recorded):
                self._wear_news.append(wear)
            if (
                self._wear_news and not self.fit_check
            ):  # which says it all itself, unless it is ignored
                events += self._wear_news
                self._wear_news = []
            if (wearing := self._watch.wearing) is not before and differ_much(wearing, before):
                events += filter(_outlasts_fit_check if self.fit_check else None, self._replay())
            self._recent.append(recorded)
            frame = straightened(recorded, wearing, self._watch.in_doubt)
            # A player who ignores the fit check and throws is still coached.
            for analysis in self.analyses:
                if not self.fit_check:
                    events += analysis.step(frame)
                elif not is_guided(analysis):
                    events += filter(_outlasts_fit_check, analysis.step(frame))
            if self.fit_check:
                events += self._end_fit_check(self.fit_check.step(recorded))
        return events

    def _replay(self) -> list[Event]:
        """The throw that gave the wear away is still judged, by those analyses that can go back."""
        frames = [straightened(frame, self.wearing) for frame in self._recent]
        return [e for a in self.analyses if isinstance(a, Replays) for e in a.replay(frames)]

    def _end_fit_check(self, events: list[FitCheckEvent]) -> list[FitCheckEvent]:
        if events and self.fit_check:
            if self.fit_check.wearing:
                self._watch = WearWatch(self.fit_check.wearing, checked=True)
                self._wear_news = []
                # The poses were no throw, but the hanging arm shows how crooked the straps are.
                hanging = [f for f in self._recent if is_hanging(straightened(f, self.wearing))]
                self._recent.clear()
                self._recent.extend(hanging)
                self._replay()
            self.fit_check = None
        return events
