"""Range test: leads the player through four movements, and keeps the best angle of each."""

from PIL.Image import Image

from device.modes.mode import Mode
from device.state import State
from device.ui.canvas import Canvas
from device.ui.notices import BRIEF_S, GOOD_BEEPS, Notice, View
from device.wording import movement
from models.events import Event, RangeEvent
from models.shoulder.range_of_motion import RangeTest

BEGUN_DEG = 30  # from here on the prompt is to come back
_RANGE_PROMPTS = {
    "flexion": ("Let your arm hang", "Raise it in front"),
    "abduction": ("Let your arm hang", "Raise it to the side"),
    "external_rotation": ("Elbow out, forearm level", "Turn the hand up"),
    "internal_rotation": ("Elbow out, forearm level", "Turn the hand down"),
}


def range_live(kind: str | None, angle_deg: int | None, best_deg: int) -> Image:
    if kind is None:
        return Canvas().header("Range test").large("All done").image
    start, move = _RANGE_PROMPTS[kind]
    canvas = Canvas().header(movement(kind))
    if angle_deg is None:
        return canvas.large(start).image
    return (
        canvas.large(f"{angle_deg}°")
        .footer(move if best_deg < BEGUN_DEG else f"Best {best_deg}°; then back")
        .image
    )


def range_done(done: RangeEvent) -> Image:
    note = "You leaned" if done["leaned"] else "Saved"
    return Canvas().header(movement(done["kind"])).large(f"Best {done['deg']}°").footer(note).image


def _home(state: State) -> View:
    test = state.analysis
    assert isinstance(test, RangeTest)
    angle_deg = None if test.angle_deg is None else round(test.angle_deg)
    return range_live, test.movement, angle_deg, round(test.best_deg)


def _lines(event: Event, number: int) -> list[str] | None:
    if event["type"] != "range":
        return None
    leaned = ", leaning" if event["leaned"] else ""
    return [f"Range of {movement(event['kind']).lower()}: {event['deg']} deg{leaned}"]


def _notice(event: Event, state: State) -> Notice | None:
    if event["type"] != "range":
        return None
    return Notice((range_done, event), GOOD_BEEPS, seconds=BRIEF_S)


MODE = Mode("Range test", "movements", lambda _: RangeTest(), _home, _lines, _notice)
