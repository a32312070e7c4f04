"""A learner who goes through a throw pose by pose."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from models.samples import Record
from models.synthetic import route
from models.synthetic.body import Body
from models.synthetic.joints import STANDING, Choreography
from models.synthetic.landmarks import landmarks
from models.synthetic.route import HOLD_S, STAND_S, Route, Visit
from models.synthetic.throws import Style
from models.throwing.faults import FAULT_BY_CODE, STEPS

ALL_STEPS = (1, 2, 3, 4, 5, 6)
_MOVE_S = (0.6, 1.2)
_SWING_MOVE_S = (0.6, 0.8)  # each of the three parts of the way to pose 2
_WRONG_HOLD_S = 2.5  # long enough to read a cue
_TREMBLE_HZ = (4.0, 10.0)
_SWAY_HZ = (0.15, 0.5)
_TREMBLING_JOINTS = ("plane", "elevation", "external_rotation", "flexion", "pronation")


@dataclass(frozen=True)
class Try:
    """What the learner does in one try. `Practice.poses` explains each field."""

    faults: Sequence[str]
    stops: Collection[int]
    tremor_deg: float
    layback: float | None
    back_from: int | None
    give_up_after: int | None
    put_right: bool
    upright: bool

    def __post_init__(self) -> None:
        if unknown := set(self.faults) - set(FAULT_BY_CODE):
            raise ValueError(f"a learner cannot make the faults {sorted(unknown)}")
        if not set(self.stops) <= set(ALL_STEPS) or self.give_up_after not in (None, *ALL_STEPS):
            raise ValueError("poses are numbered 1 to 6")
        if self.back_from not in (None, *ALL_STEPS[1:]):
            raise ValueError("a learner can go back only from poses 2 to 6")
        if self.put_right and not self.faults:
            raise ValueError("there is no fault to put right")


class Learner:
    """Writes one attempt into a choreography, from standing to standing."""

    def __init__(
        self,
        motion: Choreography,
        body: Body,
        style: Style,
        attempt: Try,
        rng: np.random.Generator,
    ) -> None:
        self._motion, self._body, self._attempt, self._rng = motion, body, attempt, rng
        faulty = reduce(Style.with_fault, attempt.faults, style)
        self._sound = landmarks(style, body, attempt.layback, attempt.upright)
        self._marks = landmarks(faulty, body, attempt.layback, attempt.upright)
        faulty_steps = [STEPS.index(FAULT_BY_CODE[code].step) + 1 for code in attempt.faults]
        self._mend_step = min(faulty_steps) if attempt.put_right else None
        self._mended: Visit | None = None
        self._visits: dict[int, Visit] = {}
        self._stops = set(attempt.stops)
        if "no_follow_through" in attempt.faults:
            self._stops.add(6)  # an arm that flowed on downward would have followed through

    def add(self, start_s: float) -> tuple[Record, float]:
        """Returns the truth row, without its fault codes, and the time of standing again."""
        attempt, way = self._attempt, Route(self._motion, start_s)
        for step in ALL_STEPS[: attempt.give_up_after]:
            self._visits[step] = self._reach(way, step)
            if step == attempt.back_from:
                way.go(self._marks.poses[step - 1], self._draw(_MOVE_S), self._draw(HOLD_S))
                self._reach(way, step)
        left_s = way.now_s
        end_s = way.go(STANDING, STAND_S, hold_s=0.1).leave_s
        if attempt.tremor_deg:
            self._tremble(start_s, end_s)

        truth: Record = {f"step{step}_t": visit.arrive_s for step, visit in self._visits.items()}
        if self._mended:
            truth["put_right_t"] = self._mended.arrive_s
        if attempt.give_up_after:
            stop_s = self._visits[attempt.give_up_after].arrive_s
            return {"kind": "aborted", "t": stop_s, **truth}, end_s
        angles_deg = self._measure(left_s if 6 in self._stops else end_s)
        return {"kind": "throw", "t": self._visits[4].arrive_s, **truth, **angles_deg}, end_s

    def _reach(self, way: Route, step: int) -> Visit:
        mending = step == self._mend_step and not self._mended
        if step == 2:
            way.go(self._marks.swing_bottom, self._draw(_SWING_MOVE_S))
            # An inverted W lies on the way to pose 2, so that is where it is held and put right.
            way.go(self._marks.swing_top, self._draw(_SWING_MOVE_S), mending * _WRONG_HOLD_S)
        move_s = self._draw(_SWING_MOVE_S if step == 2 else _MOVE_S)
        hold_s = self._draw(HOLD_S)
        if not mending:
            return way.go(self._marks.poses[step], move_s, hold_s if step in self._stops else 0.0)
        wrong = None if step == 2 else way.go(self._marks.poses[step], move_s, _WRONG_HOLD_S)
        self._marks = self._sound
        self._mended = way.go(self._marks.poses[step], self._draw(_MOVE_S), hold_s)
        return wrong or self._mended

    def _measure(self, finish_s: float) -> dict[str, float]:
        """What was put right is measured where it is right."""
        arrive_s = {step: visit.arrive_s for step, visit in self._visits.items()}
        spans_s = {
            "stride": (arrive_s[1], arrive_s[2]),
            "cocking": (arrive_s[2], arrive_s[3]),
            "acceleration": (arrive_s[4], finish_s),
        }
        if self._mended and self._mend_step in (2, 3):
            spans_s[STEPS[self._mend_step - 1]] = (self._mended.arrive_s, self._mended.leave_s)
        elif self._mended and self._mend_step == 4:
            spans_s["acceleration"] = (self._mended.arrive_s, finish_s)
        return route.measure(self._motion, self._body, *spans_s.values())

    def _tremble(self, start_s: float, end_s: float) -> None:
        for joint in _TREMBLING_JOINTS:
            for band_hz in (_TREMBLE_HZ, _SWAY_HZ):
                hz, phase_rad = self._draw(band_hz), self._draw((0.0, 2 * np.pi))
                self._motion.shake(start_s, end_s, joint, self._attempt.tremor_deg, hz, phase_rad)

    def _draw(self, between: tuple[float, float]) -> float:
        return float(self._rng.uniform(*between))
