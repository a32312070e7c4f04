"""The throwing coach: frames in, `step`, `throw` and `interrupted` events out.

The step finder says where in a throw the arm is, and the judge what it was like. This decides
when to ask the judge, and what is news.
"""

import math
from collections.abc import Callable, Mapping, Sequence

from models.events import Event, StepEvent, ThrowEvent
from models.learning.model import Model
from models.motion.frame import Frame, History
from models.motion.thresholds import FRAME_S, LEAD_IN_S
from models.samples import ARM_SEGMENTS
from models.throwing import thresholds as th
from models.throwing.judge.elbow_torque import BodySize
from models.throwing.judge.judgement import Judgement
from models.throwing.judge.motion import Motion, is_burst
from models.throwing.steps.attempt import Attempt
from models.throwing.steps.finder import StepFinder
from models.throwing.steps.labels import (
    ACCELERATION,
    COCKING,
    FOLLOW_THROUGH,
    GIVEN_UP,
    STRIDE,
    WIND_UP,
)
from models.throwing.steps.reference import Reference
from models.wear.hanging import Hanging


class Coach:
    segments = ARM_SEGMENTS
    _is_drill = False

    def __init__(
        self,
        reference: Reference | None = None,
        size: BodySize | None = None,
        model: Model | None = None,
    ) -> None:
        """With the player's `size`, each throw also has its elbow torque."""
        self._reference, self._size = reference or Reference.shipped(), size
        self._finder = StepFinder(model, self._reference)
        self._ended_t = -math.inf  # when the last verdict or interruption came out
        self._learning_t = -math.inf  # when a pose from layback on was last held
        self.on_verdict: Callable[[Judgement, ThrowEvent], None] = lambda *_: None
        self._start()

    def _start(self) -> None:
        self._history, self._hanging = History(0.0, ARM_SEGMENTS), Hanging()
        self._finder.restart()
        self._calm_s, self._now_t = 0.0, math.inf
        self._hurried_t, self._read_t = -math.inf, math.inf
        self._told: list[StepEvent] = []
        self._judgement: Judgement | None = None  # that gave the last of them
        self._look_t = math.inf  # when to look for the finish of a throw that will not stop

    @property
    def phase(self) -> str:
        """`throwing`, `ready` or `moving`. It is for display: a throw is judged from any."""
        if (attempt := self._finder.attempt) and WIND_UP < attempt.phase < GIVEN_UP:
            return "throwing"
        return "ready" if self._calm_s >= th.READY_S else "moving"

    @property
    def quiet_s(self) -> float:
        """For how long no step or verdict can be due."""
        if (due_t := min(self._read_t, self._look_t)) < math.inf:
            return max(due_t - self._now_t, 0.0)
        return 0.0 if self.phase == "throwing" else math.inf

    @property
    def steps_told(self) -> list[StepEvent]:
        """The steps so far of the throw under way."""
        return list(self._told)

    def judge_by(self, limits_deg: Mapping[str, float], size: BodySize | None) -> None:
        """From now on, and for any throw that is under way."""
        self._reference, self._size = self._reference.with_limits(limits_deg), size

    def step(self, frame: Frame) -> list[Event]:
        forearm, upperarm = frame.tracks["forearm"], frame.tracks["upperarm"]
        events = []
        if frame.t.item(0) - self._now_t > th.LOST_S:
            events = self.finish()
            self._finder.restart()
        self._now_t, before = frame.t.item(-1), self._finder.attempt
        under_way_s = self._now_t - before.matches[0].point.t if before else 0.0
        self._history.keep_s = under_way_s + LEAD_IN_S + th.WIND_UP_S
        self._history.append(frame)
        self._hanging.step(frame)
        speed_dps = max(forearm.fastest_dps, upperarm.fastest_dps)
        self._calm_s = self._calm_s + FRAME_S if speed_dps < th.READY_DPS else 0.0

        if speed_dps > th.TELL_FASTEST_DPS:
            self._hurried_t = self._now_t
        if speed_dps > th.BURST_DPS or forearm.any_clipped:
            self._read_t = min(self._read_t, self._now_t + th.FIRST_READ_S)
        # Only a verdict that is due, or a slow throw's next step, cannot wait.
        wait_s = th.WAITING_S if before and before.phase >= STRIDE else th.IDLE_WAITING_S
        wait_s = th.IDLE_WAITING_S if self._read_t < math.inf or self._look_t < math.inf else wait_s
        if self._now_t >= min(self._look_t, self._read_t):
            wait_s, self._read_t = 0.0, math.inf
        for ended in self._finder.step(frame, wait_s):
            events += self._close(ended)
        if not (attempt := self._finder.attempt):
            self._told, self._look_t = [], math.inf
            return events
        if attempt is not before and attempt.phase != GIVEN_UP:
            events += self._follow(attempt, hurried=self._now_t - self._hurried_t < th.WAITING_S)
        return events + self._look(attempt) if self._now_t >= self._look_t else events

    def replay(self, frames: Sequence[Frame]) -> list[Event]:
        told = [(step["step"], step["faults"]) for step in self._told]
        frames = [frame for frame in frames if frame.t[0] > self._ended_t]
        self._start()
        events = [event for frame in frames for event in self.step(frame)]
        # What is long over is no use as a cue, but a throw still counts.
        latest = [e for e in self._told if e in events and (e["step"], e["faults"]) not in told]
        return [*(e for e in events if e["type"] == "throw"), *latest]

    def finish(self) -> list[Event]:
        return [event for attempt in self._finder.end() for event in self._close(attempt)]

    def _follow(self, attempt: Attempt, hurried: bool) -> list[Event]:
        if self._look_t < math.inf:
            return []
        if attempt.is_thrown and not attempt.has_stops and is_burst(attempt, self._history):
            # A clipped gyro can put the release late, but not the layback before it.
            release_t = min(
                attempt.end_t(ACCELERATION), attempt.end_t(COCKING) + th.BURST_LONGEST_S
            )
            self._look_t = release_t + th.FIRST_LOOK_S
            return []
        last = attempt.matches[-1]
        events = self._tell(attempt) if last.point.held or not hurried else []
        # A high finish may yet be put right, or turn out to be the pose before.
        finished = len(self._told) == FOLLOW_THROUGH and self._told[-1]["status"] != "fault"
        if finished and last.likeness[FOLLOW_THROUGH] >= th.SURE_FINISH:
            self._finder.forget()
            events += self._close(attempt, self._judgement if events else None)
        return events

    def _tell(self, attempt: Attempt) -> list[Event]:
        """The steps that have been reached since the last was told, or one that is gone back to."""
        reached, told, held = attempt.reached, len(self._told), attempt.matches[-1].is_pose
        if reached <= told and not held:
            return []
        lately, so_far = (
            attempt.likeness(attempt.phase),
            attempt.likeness(*range(min(reached, STRIDE), GIVEN_UP)),
        )
        if min(lately, so_far) < th.STEP_LIKENESS or (reached > STRIDE and not attempt.has_begun):
            return []
        # Every pitcher gets set, so that is news at once only to someone who is learning by poses.
        learning = self._is_drill or self._now_t - self._learning_t < th.LEARNING_S
        if reached == WIND_UP and told <= WIND_UP and not (learning and held and not told):
            return []
        judgement = self._judge(attempt, reached)
        if reached > STRIDE and not judgement.follows_reference():
            return []
        steps = [judgement.step_event(n) for n in range(min(told + 1, reached), reached + 1)]
        if reached == told and not _is_better(steps[0], self._told[-1]):
            return []
        self._told[reached - len(steps) :], self._judgement = steps, judgement
        self._learning_t = self._now_t if held and reached >= COCKING else self._learning_t
        return [*steps]

    def _look(self, attempt: Attempt) -> list[Event]:
        """If the arm is still on its way down, the next look comes after twice as long."""
        self._look_t = math.inf
        if not attempt.is_thrown:
            return []
        judgement = self._judge(attempt, FOLLOW_THROUGH)
        if not judgement.is_finished:
            self._look_t = 2 * self._now_t - attempt.end_t(ACCELERATION)
            return []
        self._finder.forget()
        return self._close(attempt, judgement)

    def _close(self, attempt: Attempt, judgement: Judgement | None = None) -> list[Event]:
        was_posing = len(self._told) >= ACCELERATION and self._learning_t >= self._told[0]["t"]
        told, self._told, self._look_t = len(self._told), [], math.inf
        if attempt.is_given_up or (was_posing and not attempt.is_thrown):
            self._ended_t = self._now_t
            return [{"type": "interrupted", "t": round(attempt.stop_t, 3)}]
        if not attempt.is_thrown:
            return []
        judgement = judgement or self._judge(attempt, FOLLOW_THROUGH)
        if not judgement.follows_reference():
            return []
        self._ended_t, verdict = self._now_t, judgement.throw_event(self._size)
        self.on_verdict(judgement, verdict)
        untold = range(told + 1, FOLLOW_THROUGH + 1) if told > STRIDE else ()
        return [*map(judgement.step_event, untold), verdict]

    def _judge(self, attempt: Attempt, steps: int) -> Judgement:
        motion = Motion(attempt, self._history, self._hanging, self._reference.signal != "gravity")
        return Judgement(attempt, motion, self._reference, steps, self._is_drill)


def _is_better(now: StepEvent, before: StepEvent) -> bool:
    """Only a pose that is within every limit clears the last fault, not one that is near."""
    cleared = now["status"] == "ok" != before["status"]
    return cleared or set() < set(now["faults"]) < set(before["faults"])
