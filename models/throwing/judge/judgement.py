"""The one judge: of a fast throw, a slow one, and the steps so far of a drill."""

import math
from functools import cached_property
from statistics import fmean

import numpy as np

from models.events import StepEvent, ThrowEvent
from models.motion import rotation
from models.motion.speed import swing_dps
from models.samples import ARM_SEGMENTS
from models.throwing import thresholds as th
from models.throwing.faults import STEPS
from models.throwing.judge import angles
from models.throwing.judge.elbow_torque import BodySize, peak_torque
from models.throwing.judge.landmarks import landmarks
from models.throwing.judge.motion import Motion, Span
from models.throwing.judge.trace import Trace, trace_of
from models.throwing.judge.uncertainty import Conditions, uncertainty
from models.throwing.judge.verdict import Effort, Finding, step_event, throw_event
from models.throwing.steps import labels, symbols
from models.throwing.steps.attempt import Attempt
from models.throwing.steps.matching import PatternMatch
from models.throwing.steps.reference import Reference


class Judgement:
    """Of an attempt's first `steps`. In a `drill` the cocking is judged by its pose."""

    def __init__(
        self,
        attempt: Attempt,
        motion: Motion,
        reference: Reference,
        steps: int,
        drill: bool = False,
    ) -> None:
        self.motion, self._attempt, self._reference = motion, attempt, reference
        self.marks = landmarks(attempt, motion, steps)
        self._steps = range(1, steps + 1)
        poses = attempt.poses(labels.COCKING)
        put_right = len(poses) > 1 and poses[-1].before is not poses[-2]
        self._by_pose = bool(attempt.pose(labels.COCKING)) and (
            drill or put_right or reference.signal != "gravity"
        )

    @property
    def is_finished(self) -> bool:
        return math.isfinite(self.marks[-1].t)

    def span(self, step: int) -> Span:
        return self.marks[step - 1].t, self.marks[step].span[1]

    @cached_property
    def strings(self) -> dict[str, symbols.Runs]:
        """Each sensor's symbols over the whole attempt."""
        t, by_gravity = self.motion.t, self._reference.signal == "gravity"
        return {
            name: symbols.quantize(
                t,
                rotation.up_in_sensor(segment.q)
                if by_gravity
                else symbols.smoothed_acceleration(t, segment.accel_g),
                name,
            )
            for name, segment in self.motion.segments.items()
        }

    @cached_property
    def _matches(self) -> dict[int, PatternMatch]:
        """For each step that was seen."""
        return {
            step: PatternMatch(self._reference, self.strings).feed(
                {s: runs.during(*self._around(step)).text for s, runs in self.strings.items()}
            )
            for step in self._steps
            if self._saw(step)
        }

    def _around(self, step: int) -> Span:
        """Landmarks are a little off, so a step may borrow symbols from its neighbours."""
        start_t, end_t = self.span(step)
        return min(start_t, self._attempt.end_t(step - 1, -1)), max(
            end_t, self._attempt.end_t(step, 1)
        )

    def _saw(self, step: int) -> bool:
        late = step <= labels.STRIDE and self.motion.begins_in_stride
        return not late and self.motion.saw(self.span(step))

    def follows_reference(self) -> bool:
        """Whether the steps from the stride on are like the reference's, and in its order."""
        seen = [(STEPS[step - 1], match) for step, match in self._matches.items() if step > 1]
        if not seen:
            return True
        share = fmean(fmean(match.shares(name).values()) for name, match in seen)
        lead = fmean(match.lead(name) for name, match in seen)
        return share >= self._reference.throw_pass and self._reference.is_in_order(lead)

    @cached_property
    def findings(self) -> list[Finding]:
        return [self._finding(step) for step in self._steps]

    def _finding(self, step: int) -> Finding:
        motion, span = self.motion, self.span(step)
        start_t, end_t = (min(self.marks[n].t, float(motion.t[-1])) for n in (step - 1, step))
        if step not in self._matches or motion.frame.wear_in_doubt:
            return Finding(start_t, end_t, unseen="wear" if step in self._matches else "gap")
        angles_deg = angles.angles_deg(step, motion, self.marks, self._by_pose)
        # The upper arm's, since every angle that names a fault rests on it.
        rows, upperarm = motion.rows(*span), motion.segments["upperarm"]
        conditions = Conditions(
            motion.tilt_sd_deg["upperarm"],
            max(float(segment.doubt_deg[rows].max()) for segment in motion.segments.values()),
            bool(upperarm.clipped[: rows.stop].any()),
            motion.seen_hanging,
        )
        unsure = {angle: uncertainty(angle, conditions) for angle in angles_deg}
        # The paper wants both sensors to match. A rolled hand or a clipped gyro deserves no cue.
        shares = self._matches[step].shares(STEPS[step - 1]).values()
        share = max(shares) if self._reference.signal == "gravity" else min(shares)
        # A fielder has no wind-up, and the trees know more sound styles than the default's symbols.
        is_free = step == labels.WIND_UP or self._reference.name == "default"
        if is_free and self._reference.signal == "gravity":
            share = max(share, self._reference.step_pass)
        return Finding(
            start_t, end_t, share, angles_deg, unsure, left_out=self._left_out(step, angles_deg)
        )

    def _left_out(self, step: int, angles_deg: dict[str, float]) -> bool:
        if not self._reference.overhand or self._reference.signal != "gravity":
            return False
        if step == labels.STRIDE:
            return self._attempt.phase > labels.ACCELERATION and self._attempt.is_push
        return step == labels.COCKING and angles_deg["layback"] < th.LEAST_LAYBACK_DEG

    def trace(self) -> Trace | None:
        return trace_of(self.motion, self.marks)

    def step_event(self, step: int) -> StepEvent:
        return step_event(self.findings[:step], self._reference)

    def throw_event(self, size: BodySize | None) -> ThrowEvent:
        motion, marks = self.motion, self.marks
        forearm = motion.frame.tracks["forearm"]
        rows = motion.rows(marks[labels.COCKING].t, marks[-1].t)
        speeds_dps = rotation.norm(forearm.readings[rows, 3:] - forearm.bias_dps)
        sensor, torque = next(iter(motion.segments), ARM_SEGMENTS[0]), None
        if size and labels.COCKING in self._matches:
            torque = peak_torque(motion.arm, angles.laid_back_rows(motion, marks), size)
        effort = Effort(
            sensor,
            swing_dps(motion.frame, sensor, marks[labels.ACCELERATION].t),
            float(np.fmax.reduce(speeds_dps)),
            motion.clipped_in((marks[labels.STRIDE].t, marks[-1].t)),
            torque,
        )
        event = throw_event(self.findings, effort, self._reference)
        if "layback" in event["angles"] and motion.trunk:
            event["layback_against"] = "trunk"
        return event
