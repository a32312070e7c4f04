"""One go at a throw, as the phase checker reads it."""

from models.throwing import thresholds as th
from models.throwing.steps import labels
from models.throwing.steps.phases import Match


class Attempt:
    """`matches` is never empty, and its phases never fall."""

    def __init__(self, last: Match) -> None:
        self.matches = matches = [last]
        self._way_back = [last]  # with the matches that were taken back
        while before := self._way_back[-1].before:
            if before.phase <= matches[-1].phase:
                matches.append(before)
            self._way_back.append(before)
        matches.reverse()
        self.phase = matches[-1].phase
        self._by_phase: dict[int, list[Match]] = {}
        for match in matches:
            self._by_phase.setdefault(match.phase, []).append(match)

    def of(self, *phases: int) -> list[Match]:
        return [match for phase in phases for match in self._by_phase.get(phase, ())]

    def marks(self, *phases: int) -> float:
        """What the points of these phases have earned."""
        return sum(match.likeness[match.phase] for match in self.of(*phases))

    def poses(self, step: int) -> list[Match]:
        """Each time that the arm was held where the step ends."""
        return [match for match in self.of(step) if match.is_pose]

    def pose(self, step: int) -> Match | None:
        """The last of them, unless the arm went much further in that step after all."""
        own = self.of(step)
        late = own[len(own) * 2 // 3 :] if step <= labels.STRIDE else own
        # However unlike the pose a hold was, it is one if the next step set off from it.
        left_from = own[-1] if own and own[-1].point.held and self.phase > step else None
        return next((match for match in late[::-1] if match.is_pose), left_from)

    def end_t(self, step: int, points: int = 0) -> float:
        """When a step ended, or the time so many points later."""
        last = sum(len(own) for phase, own in self._by_phase.items() if phase <= step) - 1
        return self.matches[min(max(last + points, 0), len(self.matches) - 1)].point.t

    @property
    def reached(self) -> int:
        """The last step whose end the arm is held at, or has clearly passed."""
        step = min(self.phase, labels.FOLLOW_THROUGH)
        if self.matches[-1].is_pose:
            return step
        return step - 1 if self.marks(step) >= th.PASSED_MARKS else step - 2

    @property
    def stop_t(self) -> float:
        """Of one that was given up: when the arm stopped, or else turned back."""
        last = [match for match in self._way_back if match.phase < labels.GIVEN_UP]
        held = (match for match in last[: th.TURN_BACK_POINTS] if match.point.held)
        return next(held, last[0] if last else self.matches[0]).point.t

    @property
    def evidence(self) -> float:
        """By how many points it was more like a throw than not, less what its beginning lacks."""
        own = self.of(labels.ACCELERATION, labels.DECELERATION)
        own += self.of(labels.FOLLOW_THROUGH)[: th.FOLLOW_THROUGH_POINTS]
        marks = sum((th.HOLD_MARKS if m.is_pose else 1.0) * (_swung(m) - 0.5) for m in own)
        return marks - max(th.BEGUN_MARKS - self.marks(labels.STRIDE, labels.COCKING), 0.0)

    @property
    def has_stops(self) -> bool:
        """Whether it was made pose by pose, at least in part."""
        cocked = self.of(labels.COCKING, labels.ACCELERATION)
        return bool(self.pose(labels.STRIDE)) or any(match.point.held for match in cocked)

    @property
    def has_begun(self) -> bool:
        """Whether it began as a throw does. An arm that is lowered only ends like one."""
        return self.marks(labels.STRIDE, labels.COCKING) >= th.LEAST_POINTS

    @property
    def is_thrown(self) -> bool:
        """Whether the arm has gone from cocking through release, as in a throw."""
        cocked = len(self.of(labels.COCKING, labels.ACCELERATION)) >= th.LEAST_POINTS
        through = cocked and self.has_begun and labels.ACCELERATION < self.phase < labels.GIVEN_UP
        return through and self.evidence >= th.THROW_MARKS

    @property
    def is_given_up(self) -> bool:
        """A stride counts even if its last hold was then taken for the set position."""
        if self.marks(labels.GIVEN_UP) < th.GIVEN_UP_MARKS:
            return False
        stride = [match for match in self._way_back if match.phase == labels.STRIDE]
        marks = sum(match.likeness[labels.STRIDE] for match in stride)
        return marks >= max(th.STRIDE_MARKS, th.STRIDE_LIKENESS * len(stride))

    @property
    def stood_up(self) -> bool:
        """Whether the arm went back to standing, with nothing like a follow-through."""
        down = self.of(labels.FOLLOW_THROUGH, labels.AFTER)
        marks = sum(match.likeness[labels.FOLLOW_THROUGH] for match in down)
        return self.phase == labels.AFTER and marks < th.FOLLOWED_SHARE * len(down)

    @property
    def is_push(self) -> bool:
        """Whether the ball was pushed from in front, by an arm that never went back."""
        own = [match.likeness for match in self.of(labels.ACCELERATION)]
        pushed, either = (sum(each[n] for each in own) for n in (labels.PUSH, labels.ACCELERATION))
        return pushed > th.PUSH_SHARE * either and not self.has_stops

    def likeness(self, *phases: int) -> float:
        """How much like a throw, at any step, the points of these phases are on average."""
        own = self.of(*phases)
        return sum(map(_thrown, own)) / len(own) if own else 0.0


def _thrown(match: Match) -> float:
    """A throw that is given up was one too, so that speaks neither for nor against."""
    unsure = match.likeness[labels.GIVEN_UP] + match.likeness[labels.ASIDE]
    return 1.0 - match.likeness[labels.NO_THROW] - unsure / 2


def _swung(match: Match) -> float:
    """The same, but for what comes after the stride."""
    return _thrown(match) - match.likeness[labels.WIND_UP] - match.likeness[labels.STRIDE]
