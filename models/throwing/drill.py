"""The guided drill: the coach, with the next pose to take and a gauge for a wrong one."""

from dataclasses import dataclass

from models.events import Event
from models.motion import elbow, rotation
from models.motion.frame import Frame
from models.throwing.coach import Coach
from models.throwing.faults import STEPS, named_faults
from models.throwing.steps.labels import STRIDE


@dataclass(frozen=True)
class Gauge:
    fault: str
    off_deg: float  # how far the arm still has to move


class Drill(Coach):
    _is_drill = True

    def step(self, frame: Frame) -> list[Event]:
        events = super().step(frame)
        if events or not self._told:
            self._finder.asked = self.next_step if len(self._told) >= STRIDE else None
        return events

    @property
    def next_step(self) -> int:
        """The pose to take now, from 1 to 6."""
        step = len(self._told)
        return step if self.gauge else step % len(STEPS) + 1

    @property
    def gauge(self) -> Gauge | None:
        """While the last pose has a fault that can be put right where the arm is."""
        if not (self._told and self._judgement):
            return None
        told = self._told[-1]
        # One too near its limit to be named gets the gauge too. An inverted W is over by now.
        faults = [f for f in named_faults(told["angles"], told["limits"]) if f.code != "inverted_w"]
        faults.sort(key=lambda fault: fault.code not in told["faults"])
        if not faults:
            return None
        fault = faults[0]
        off_deg = fault.excess_deg(self._now_deg(fault.angle), told["limits"][fault.angle])
        return Gauge(fault.code, max(0.0, off_deg))

    def _now_deg(self, angle: str) -> float:
        assert self._judgement
        motion = self._judgement.motion
        upperarm, forearm = (motion.now_q(segment) for segment in ("upperarm", "forearm"))
        if angle == "cocking_flexion":
            return float(elbow.flexion_deg(upperarm, forearm, motion.heading_deg))
        return float(rotation.elevation_deg(upperarm))
