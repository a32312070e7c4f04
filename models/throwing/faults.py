"""The six steps of a throw, and the faults that an angle can name."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from models.events import ThrowEvent

STEPS = ("wind_up", "stride", "cocking", "acceleration", "deceleration", "follow_through")
OFF_PATTERN = "off_pattern"


@dataclass(frozen=True)
class Fault:
    code: str
    step: str
    angle: str
    when_over: bool  # False: it is a fault when the angle is under the limit
    limit_deg: float

    def excess_deg(self, angle_deg: float, limit_deg: float) -> float:
        """How far past the limit an angle is; negative when it is fine."""
        return angle_deg - limit_deg if self.when_over else limit_deg - angle_deg


# Textbook limits (90 degrees of abduction, a right-angled elbow) would fault most college
# pitchers. These lie outside their spread. They are coaching settings, not medical facts.
FAULTS = (
    Fault("inverted_w", "stride", "stride_elevation", True, 110.0),
    Fault("elbow_too_low", "cocking", "cocking_elevation", False, 65.0),
    Fault("forearm_flyout", "cocking", "cocking_flexion", False, 65.0),
    Fault("elbow_not_high_enough", "acceleration", "release_elevation", False, 68.0),
    Fault("no_follow_through", "follow_through", "finish_elevation", True, 65.0),
)
FAULT_BY_CODE = {fault.code: fault for fault in FAULTS}
STEP_OF_ANGLE = {fault.angle: fault.step for fault in FAULTS} | {
    "layback": "cocking",
    "arm_slot": "acceleration",
}
DEFAULT_LIMITS_DEG: Mapping[str, float] = {fault.angle: fault.limit_deg for fault in FAULTS}


def named_faults(angles_deg: Mapping[str, float], limits_deg: Mapping[str, float]) -> list[Fault]:
    """The faults that these angles show. An angle that is absent shows none."""
    return [
        fault
        for fault in FAULTS
        if fault.angle in angles_deg
        and fault.excess_deg(angles_deg[fault.angle], limits_deg[fault.angle]) > 0
    ]


class FaultTally:
    """A fault's rate is its share of the throws that could have shown it."""

    def __init__(self) -> None:
        self.faulty, self.judged = Counter[str](), Counter[str]()

    def add(self, faults: Sequence[str], statuses: Sequence[str | None]) -> None:
        """One throw, with the status of each step."""
        steps = zip(STEPS, statuses, strict=False)
        seen = [step for step, status in steps if status in ("ok", "fault")]
        could = {fault.code for fault in FAULTS if fault.step in seen}
        self.faulty.update(faults)
        self.judged.update({*faults, *could, *([OFF_PATTERN] if seen else [])})

    def add_throw(self, throw: ThrowEvent) -> None:
        self.add(throw["faults"], [step["status"] for step in throw["steps"]])
