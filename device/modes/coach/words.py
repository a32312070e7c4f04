"""What is said of a throw. The screen, the phone, the terminal and the report share these."""

from collections.abc import Sequence
from typing import NamedTuple

from device.modes.coach import doubts, paper
from device.store.history.walk_through import is_walk_through
from models.events import Event, StepEvent, StepVerdict, ThrowEvent
from models.throwing.faults import FAULT_BY_CODE, FAULTS, OFF_PATTERN


class Advice(NamedTuple):
    name: str  # what was wrong
    cue: str  # what to do about it, short enough for one line of the OLED


ADVICE = {
    "inverted_w": Advice("Inverted W", "Hand up first"),
    "elbow_too_low": Advice("Elbow is too low", "Elbow up behind you"),
    "forearm_flyout": Advice("Forearm flyout", "Keep elbow bent"),
    "elbow_not_high_enough": Advice("Elbow is not high enough", "Elbow up at release"),
    "no_follow_through": Advice("No follow-through", "Finish by your hip"),
}
OFF_PATTERN_ADVICE = {
    "wind_up": Advice("Wind-up is off pattern", "Start from your chest"),
    "stride": Advice("Arm swing is off pattern", "Swing down, back, up"),
    "cocking": Advice("Layback is off pattern", "Let the hand trail"),
    "acceleration": Advice("Release is off pattern", "Lead with the elbow"),
    "deceleration": Advice("Slow-down is off pattern", "Let the palm turn out"),
    "follow_through": Advice("Finish is off pattern", "Finish low and across"),
}
# For a step that a beginner left out, in words that a child can follow.
LEFT_OUT_ADVICE = {
    "stride": Advice("Arm did not go back", "Reach way back first"),
    "cocking": Advice("Arm did not lay back", "Ball back by your ear"),
}
NM_PER_KG = 9.81 * 0.3  # of a weight that is a forearm's length from the elbow
DRILL_OFFER = "Try the pose drill, which shows each step."
STEP_NAMES = {
    "wind_up": "Wind-up",
    "stride": "Stride",
    "cocking": "Cocking",
    "acceleration": "Release",
    "deceleration": "Slowing",
    "follow_through": "Finish",
}
ANGLE_NAMES = {
    "stride_elevation": "Arm lift, stride",
    "cocking_elevation": "Arm lift, cocking",
    "cocking_flexion": "Elbow bend",
    "release_elevation": "Arm lift, release",
    "finish_elevation": "Arm lift, finish",
    "arm_slot": "Arm slot",
}


def lines(event: Event, number: int) -> list[str] | None:
    match event["type"]:
        case "throw":
            return _throw_lines(event, event.get("count", number))
        case "step":
            return [f"S{event['step']}: {text}" for text in step_texts(event, event)]
        case "interrupted":
            return ["Throw abandoned, not counted"]
        case "example":
            return [f"Teaching: throw {event['count']}"]
        case "taught":
            moves = event.get("would_move", {}).items()
            how = ["To move a limit, set it under Coaching limits."] if moves else []
            return ["Own reference learned", *(would_move_text(*move) for move in moves), *how]
    return None


def would_move_text(angle: str, deg: float) -> str:
    fault = next(fault for fault in FAULTS if fault.angle == angle)
    return (
        f'These throws get "{ADVICE[fault.code].name}". Its limit stays at the usual'
        f" {fault.limit_deg:g} deg; they would pass at {deg:g}."
    )


def advice(event: ThrowEvent | StepEvent, code: str, step_name: str) -> Advice:
    if code != OFF_PATTERN:
        return ADVICE[code]
    return (LEFT_OUT_ADVICE if step_name in _left_out(event) else OFF_PATTERN_ADVICE)[step_name]


def advice_on(event: ThrowEvent | StepEvent, code: str, step_name: str) -> Advice:
    """With the paper's name for the fault, where that applies."""
    plain, error = advice(event, code, step_name), paper.error_name(event, code, step_name)
    return plain._replace(name=f"{error}: {plain.name}") if error else plain


def offers_drill(throw: ThrowEvent) -> bool:
    return bool(_left_out(throw)) and not is_walk_through(throw)


def _left_out(event: ThrowEvent | StepEvent) -> list[str]:
    steps: Sequence[StepVerdict | StepEvent] = (
        [event] if event["type"] == "step" else event["steps"]
    )
    return [step["name"] for step in steps if step.get("left_out")]


def fault_names(throw: ThrowEvent) -> list[str]:
    """In the order of the steps, but with the practice's focus first."""
    return [advice_on(throw, *fault).name for fault in _faults(throw)]


def is_clean(throw: ThrowEvent) -> bool:
    return all(step["status"] == "ok" for step in throw["steps"])


def counted_torque_nm(throw: ThrowEvent) -> float:
    """What it adds to the elbow load."""
    return 0.0 if is_walk_through(throw) else throw.get("elbow_torque_nm", 0.0)


def load_text(torques_nm: Sequence[float]) -> str:
    """Of a practice's throws, where any has a torque."""
    if not (counted := [each for each in torques_nm if each]):
        return ""
    usual_nm = sum(counted) / len(counted)
    return (
        f"Elbow load: a throw strains the elbow about as a {usual_nm / NM_PER_KG:.0f} kg weight in"
        f" the hand would ({usual_nm:.0f} Nm, and {sum(counted):.0f} Nm in all). It is a rough"
        " estimate, so compare it only with this player's other days."
    )


def speed_text(throw: ThrowEvent) -> str:
    """At the sensor's ceiling the number says nothing of the arm, so none is given."""
    if "peak_speed_dps" not in throw:
        return ""
    speed = "beyond the sensor's limit" if throw["clipped"] else f"{throw['peak_speed_dps']} deg/s"
    return f"arm speed {speed}"


def main_fault(throw: ThrowEvent) -> tuple[str, str] | None:
    """The code and step to work on: a step that was left out, the focus, or the earliest named
    fault. Each tends to cause what comes after it."""
    if left_out := _left_out(throw):
        return OFF_PATTERN, left_out[0]
    return min(_faults(throw), key=lambda fault: fault[0] == OFF_PATTERN, default=None)


def step_texts(throw: ThrowEvent | StepEvent, step: StepVerdict | StepEvent) -> list[str]:
    said = [_fault_text(throw, code, step["name"]) for code in step["faults"]]
    doubt = doubts.main_doubt([step])
    return said or [doubt.text if doubt else "OK"]


def _faults(throw: ThrowEvent) -> list[tuple[str, str]]:
    faults = [(code, step["name"]) for step in throw["steps"] for code in step["faults"]]
    return sorted(faults, key=lambda fault: fault[0] != throw.get("focus"))


def _throw_lines(throw: ThrowEvent, number: int) -> list[str]:
    result = ["Walk-through (not counted)" if is_walk_through(throw) else f"Throw {number}"]
    if (fault := main_fault(throw)) and offers_drill(throw):
        result.append(f"First: {advice(throw, *fault).cue}. {DRILL_OFFER}")
    elif fault and len(_faults(throw)) > 1 and fault[0] == throw.get("focus"):
        result.append(f"Focus first: {advice(throw, *fault).cue}.")
    for step in throw["steps"]:
        result += [f"STEP{step['step']}: {text}" for text in step_texts(throw, step)]
    angles = throw["angles"]
    extras = [f"arm slot {angles['arm_slot']:.0f} deg"] if "arm_slot" in angles else []
    if "tempo_s" in throw:
        extras.append(f"tempo {throw['tempo_s']:.2f} s")
    if speed := speed_text(throw):
        extras.append(speed)
    if "effort" in throw:
        extras.append(f"effort {throw['effort']:.0%}")
    result += [", ".join(extras).capitalize()] if extras else []
    return result


def _fault_text(throw: ThrowEvent | StepEvent, code: str, step_name: str) -> str:
    words = advice_on(throw, code, step_name)
    if code == OFF_PATTERN or FAULT_BY_CODE[code].angle not in throw["angles"]:
        return f"{words.name}. {words.cue}."
    angle = FAULT_BY_CODE[code].angle
    value, limit = throw["angles"][angle], throw["limits"][angle]
    digits = 1 if round(value) == round(limit) else 0
    return f"{words.name} ({value:.{digits}f} deg, limit {limit:g}). {words.cue}."
