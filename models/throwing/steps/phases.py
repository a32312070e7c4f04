"""The phase checker: an online LCS of the arm's points with the steps in their order.

The text is the points, and the pattern is each step, repeated as often as need be. A point earns
its likeness to the step that it is matched with, so the longest common subsequence is the reading
of the movement that most points agree with. Only the table's last column is kept.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from models.throwing import thresholds as th
from models.throwing.steps.labels import (
    ACCELERATION,
    AFTER,
    ASIDE,
    FOLLOW_THROUGH,
    GIVEN_UP,
    NO_THROW,
    STRIDE,
    WIND_UP,
)
from models.throwing.steps.points import Point

_UNTHROWN = *range(STRIDE, ACCELERATION + 1), GIVEN_UP


@dataclass(slots=True, eq=False, repr=False)
class Match:
    """A point, the phase that it is matched with, and the match before it."""

    point: Point
    phase: int
    likeness: Sequence[float]  # to each label
    is_pose: bool  # the arm is held where the step ends, and not on the way there
    last_pose: int  # the phase of the latest one
    before: "Match | None"


class PhaseChecker:
    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.phase = NO_THROW
        # For each phase, the best subsequence that ends in it: its length less the longest's...
        self._lengths = [0.0] + [-th.BACK_COST] * GIVEN_UP
        self._lasts: list[Match | None] = [None] * len(self._lengths)  # ...and its last match

    def feed(self, point: Point, likeness: Sequence[float]) -> None:
        old, lasts, top = self._lengths, self._lasts, self.phase
        aside, held = likeness[ASIDE], point.held
        marks = th.HOLD_MARKS if held else 1.0
        releasing = ACCELERATION <= top < AFTER and not held
        over = max(old[NO_THROW], -(th.RELEASED_COST if releasing else th.BACK_COST))
        over = 0.0 if top >= AFTER else over
        lengths = [over + marks * th.NO_THROW_SHARE * likeness[NO_THROW]]
        self._lasts = [None]
        onward, earlier = old[NO_THROW], NO_THROW  # the best way in from an earlier phase
        for phase in range(1, GIVEN_UP + 1):
            length, source = old[phase], phase
            if (
                STRIDE <= phase < FOLLOW_THROUGH
                and not held
                and (last := lasts[phase])
                and last.is_pose
            ):
                length -= th.LINGER_COST
            if phase == GIVEN_UP:
                length, source = max((old[each], each) for each in _UNTHROWN)
            elif onward > length:
                length, source = onward, earlier
            # Only a hold shows that the arm went back to the set position, and not just down.
            may_go_back = phase < top != AFTER and phase != AFTER and (held or phase != WIND_UP)
            if may_go_back and length < -th.BACK_COST:
                length, source = -th.BACK_COST, top
            before, own = lasts[source], likeness[phase]
            is_pose = held and own > aside
            last_pose = phase if is_pose else before.last_pose if before else NO_THROW
            # A pause, or a move back, belongs to the step that the arm was in already.
            lengths.append(length + marks * (own + aside if phase <= source < AFTER else own))
            self._lasts.append(Match(point, phase, likeness, is_pose, last_pose, before))

            staying = old[phase] - _passing_cost(lasts[phase], phase)
            if phase >= STRIDE:
                onward -= th.SKIP_COST + _passing_cost(lasts[earlier], phase)
            if staying > onward:
                onward, earlier = staying, phase
        longest = max(lengths)
        self.phase, self._lengths = lengths.index(longest), [each - longest for each in lengths]

    @property
    def last(self) -> Match | None:
        """Of the longest subsequence. None while that ends in no throw."""
        return self._lasts[self.phase]


def _passing_cost(last: Match | None, phase: int) -> float:
    """A learner who stopped at one pose is likely to stop at the next."""
    return th.PASS_COST if last and last.last_pose == phase - 1 >= STRIDE else 0.0
