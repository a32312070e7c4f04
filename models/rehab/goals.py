"""The movements that the joints can tell apart, and what a prescription asks of a repetition."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from models.events import SetEvent
from models.rehab import thresholds as th

RAISE, TURN, BEND = th.JOINT_WEIGHTS


class Movement(NamedTuple):
    joint: str
    words: str
    planes_deg: tuple[float, float] = (-180.0, 180.0)  # as widely as people take it
    elevations_deg: tuple[float, float] = (0.0, 180.0)  # of the upper arm, in a rotation
    sign: int = 0  # 1 is outward


# A plan describes an exercise of its own by one of these. The last two fit any of their joint's.
MOVEMENTS = {
    "abduction": Movement(RAISE, "Raise the arm to the side", (-45.0, 50.0)),
    "scaption": Movement(RAISE, "Raise it between side and front", (10.0, 95.0)),
    "forward_elevation": Movement(RAISE, "Raise it to the front", (50.0, 150.0)),
    "extension": Movement(RAISE, "Take it back", (-160.0, -35.0)),
    "external_rotation": Movement(
        TURN, "Turn it out, elbow at the side", elevations_deg=(0, 50), sign=1
    ),
    "internal_rotation": Movement(
        TURN, "Turn it in, elbow at the side", elevations_deg=(0, 50), sign=-1
    ),
    "rotation_at_90": Movement(TURN, "Turn it, elbow at shoulder height", elevations_deg=(50, 130)),
    BEND: Movement(BEND, "Bend the elbow"),
    RAISE: Movement(RAISE, "Raise it, any way"),
    TURN: Movement(TURN, "Turn it, any way"),
}
SHORT = ("range", "hold")  # the faults for which a repetition does not count


@dataclass(frozen=True, kw_only=True)
class Goal:
    """0 is not prescribed."""

    movement: str = ""  # of MOVEMENTS, for an exercise that is not one of them
    target_deg: float = 0.0
    ceiling_deg: float = 0.0
    hold_s: float = 0.0
    tempo_s: float = 0.0  # out and back, without the hold
    rest_s: float = 0.0  # after each set

    def faults(self, rep: Mapping[str, Any]) -> list[str]:
        """None is found in a repetition that the forearm alone measured."""
        if "peak_deg" not in rep:
            return []
        found = {
            "range": rep["peak_deg"] < self.target_deg - th.TARGET_SLACK_DEG,
            "hold": rep["hold_s"] < self.hold_s - th.HOLD_SLACK_S,
            "ceiling": 0 < self.ceiling_deg < rep["peak_deg"],
            "fast": rep["tempo_s"] - rep["hold_s"] < th.FAST_SHARE * self.tempo_s,
            "lean": rep.get("lean_deg", 0) > th.LEAN_DEG,
        }
        return [fault for fault, is_so in found.items() if is_so]

    def counted(self, reps: int, repetitions: Iterable[Mapping[str, Any]]) -> int:
        """Of a set's, those that were short neither then nor by this goal."""
        return reps - sum(rep.get("short", False) or self.is_short(rep) for rep in repetitions)

    def is_short(self, rep: Mapping[str, Any]) -> bool:
        return any(fault in SHORT for fault in self.faults(rep))


def full_reps(event: SetEvent) -> int:
    return Goal().counted(event["reps"], event.get("repetitions", ()))


class Wanted(NamedTuple):
    kind: str
    reps: int
    goal: Goal

    @property
    def movement(self) -> str:
        return self.goal.movement or (self.kind if self.kind in MOVEMENTS else "")
