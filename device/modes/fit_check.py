"""The fit check, which can open any mode: its words and its screens."""

from PIL.Image import Image

from device.modes import wear
from device.modes.coach.words import Advice
from device.state import State
from device.ui.canvas import Canvas
from device.ui.notices import FAULT_BEEPS, GOOD_BEEPS, Notice, View
from device.wording import SENSOR_NAMES
from models.events import Event, FitCheckEvent, FitProblem
from models.wear.fit_check import POSES, FitCheck

BAR_STEPS = 5  # each step of a progress bar costs a frame on the bus
POSE_PROMPTS = {
    "hang": "Let your arm hang",
    "bend": "Bend elbow, thumb up",
    "raise": "Elbow in front, fist up",
}
# The cues are for a stored check that did not correct what it found.
ADVICE = {
    "worn_too_inside": Advice("Worn too inside", "Turn it outward"),
    "worn_too_outside": Advice("Worn too outside", "Turn it inward"),
    "upside_down": Advice("Upside down", "Point X to shoulder"),
    "sensors_swapped": Advice("Sensors are swapped", "Swap the two straps"),
    "wrong_arm": Advice("Set for the other arm", "Change arm in menu"),
}


def prompt(check: FitCheck) -> View:
    return pose_screen, check.pose, int(check.held_share * BAR_STEPS) / BAR_STEPS


def lines(event: Event, number: int) -> list[str] | None:
    return ["Fit check", *_details(event)] if event["type"] == "fit_check" else None


def corrections(event: Event) -> list[str]:
    problems = event["problems"] if event["type"] == "fit_check" and event.get("corrected") else []
    return [f"{_name(problem)}. Corrected." for problem in problems]


def notice(event: Event, state: State) -> Notice | None:
    if event["type"] != "fit_check":
        return None
    beeps_s = FAULT_BEEPS if event["status"] == "unknown" else GOOD_BEEPS
    return Notice((result_screen, event), beeps_s, "now")


def pose_screen(pose: str, held_share: float) -> Image:
    title = f"Fit check {POSES.index(pose) + 1} of {len(POSES)}: hold"
    return Canvas().header(title).large(POSE_PROMPTS[pose]).bar(held_share).image


def result_screen(check: FitCheckEvent) -> Image:
    title, more, large, small = "Fit check", "", "Fit is good", "Throw when you like"
    if check["status"] == "unknown":
        large, small = "Pose not held", "Try the check again"
    elif check["status"] == "fault":
        problem, *others = check["problems"]
        large, small = ADVICE[problem["fault"]].name, wear.CORRECTED
        more = f"+{len(others)}" if others else ""
        if problem["sensor"] != "both":
            title = f"{SENSOR_NAMES[problem['sensor']]} sensor"
    return Canvas().header(title, more).large(large).footer(small).image


def _details(check: FitCheckEvent) -> list[str]:
    if check["status"] == "unknown":
        pose = POSE_PROMPTS[check["missed_pose"]]
        return [f'Not finished. The pose "{pose}" was not held.']
    if check["status"] == "ok":
        turns = [
            f"{SENSOR_NAMES[s].lower()} {abs(turn):.0f} deg {'inside' if turn > 0 else 'outside'}"
            for s, turn in check["turn_deg"].items()
        ]
        return ["STEP0: OK", f"Corrected for {' and '.join(turns)}"]
    texts = corrections(check) or [
        f"{_name(problem)}. {ADVICE[problem['fault']].cue}." for problem in check["problems"]
    ]
    return [f"STEP0: {text}" for text in texts]


def _name(problem: FitProblem) -> str:
    where = "" if problem["sensor"] == "both" else f" ({SENSOR_NAMES[problem['sensor']].lower()})"
    return ADVICE[problem["fault"]].name + where
