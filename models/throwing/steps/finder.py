"""Frames in, attempts out: the points, the trees and the phase checker in a row."""

from models.learning.model import Model
from models.motion.frame import Frame
from models.throwing import thresholds as th
from models.throwing.steps.attempt import Attempt
from models.throwing.steps.labels import (
    ACCELERATION,
    AFTER,
    FOLLOW_THROUGH,
    GIVEN_UP,
    NO_THROW,
    STRIDE,
    WIND_UP,
)
from models.throwing.steps.likeness import StepLikeness
from models.throwing.steps.phases import Match, PhaseChecker
from models.throwing.steps.points import Point, Points
from models.throwing.steps.reference import Reference


class StepFinder:
    def __init__(self, model: Model | None, reference: Reference) -> None:
        self._likeness, self._checker = StepLikeness(model, reference), PhaseChecker()
        self.attempt: Attempt | None = None  # the one under way
        self.asked: int | None = None  # the step whose pose the player has been asked for
        self.restart()

    def restart(self) -> None:
        """For frames that do not follow on from the last."""
        self._points = Points()
        self._waiting: list[Point] = []
        self._likeness.restart()
        self.forget()

    def step(self, frame: Frame, wait_s: float) -> list[Attempt]:
        """Returns the attempts that have ended.

        The trees cost little more for many points than for one, so a point may wait `wait_s` for
        others. A hold never waits.
        """
        if self._points.held_s > th.HOLD_LONGEST_S and self.attempt:
            return self.end()
        waiting = self._waiting
        waiting += self._points.step(frame)
        if not waiting:
            return []
        is_due = waiting[-1].held or frame.t.item(-1) - waiting[0].t >= wait_s
        return self._read() if is_due else []

    def end(self) -> list[Attempt]:
        """Whatever is under way ends here."""
        ended = self._read() if self._waiting else []
        ended += [self.attempt] if self.attempt else []
        self.forget()
        return ended

    def forget(self) -> None:
        self._checker.reset()
        self.attempt = None

    def _read(self) -> list[Attempt]:
        points, self._waiting = self._waiting, []
        checker, ended = self._checker, []
        for point, likeness in zip(points, self._likeness.of(points, self.asked), strict=True):
            before = checker.last
            likeness = _if_gone_back(point, before) or _if_held_up(point, likeness)
            checker.feed(point, likeness)
            if before and before.phase > ACCELERATION and checker.phase <= STRIDE:
                if before.phase == GIVEN_UP and point.held and checker.phase == WIND_UP:
                    continue  # an arm that comes down to the set position is about to try again
                ended.append(Attempt(before))
                checker.reset()
                checker.feed(point, likeness)
        self.attempt = attempt = Attempt(checker.last) if checker.last else None
        if attempt and _is_over(attempt):
            ended.append(attempt)
            self.forget()
        return ended


def _if_gone_back(point: Point, last: Match | None) -> list[float] | None:
    """A pose that this attempt has held before is that step's, whatever the way back was like."""
    if not (point.held and last):
        return None
    for match in Attempt(last).matches:
        earlier = match.phase >= STRIDE and (match.phase < last.phase or match is last)
        if earlier and match.is_pose and point.apart_deg(match.point) < th.BACK_AT_POSE_DEG:
            return [float(label == match.phase) for label in range(len(match.likeness))]
    return None


def _if_held_up(point: Point, likeness: list[float]) -> list[float]:
    """An arm that is held up has not given up, however far its elbow has dropped."""
    if not (point.held and point.upperarm_deg > th.LOW_DEG):
        return likeness
    rest = 1.0 - likeness[GIVEN_UP] + 1e-6
    return [0.0 if label == GIVEN_UP else each / rest for label, each in enumerate(likeness)]


def _is_over(attempt: Attempt) -> bool:
    last = attempt.matches[-1].point
    if last.t - attempt.matches[0].point.t > th.ATTEMPT_LONGEST_S:
        return True
    if attempt.phase == GIVEN_UP:
        return last.held and last.upperarm_deg < th.LOW_DEG
    likeness = attempt.matches[-1].likeness
    at_ease = last.held and likeness[NO_THROW] + likeness[AFTER] > likeness[FOLLOW_THROUGH]
    return attempt.phase >= FOLLOW_THROUGH and (
        at_ease or len(attempt.of(AFTER)) >= th.AFTER_POINTS
    )
