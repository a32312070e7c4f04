"""The coach's screens: ready, the steps, the verdict, the focus and the summary."""

from collections.abc import Sequence

from PIL.Image import Image

from device.modes.coach import doubts, paper, practice_words, words
from device.store.history.walk_through import is_walk_through
from device.ui.canvas import SMALL_SIZE, WIDTH, Canvas, width_px
from device.wording import plural
from models.events import FocusEvent, StepEvent, StepVerdict, SummaryEvent, ThrowEvent
from models.throwing.faults import FAULT_BY_CODE, STEPS

MARK_PITCH_PX = 15
BAR_PITCH_PX, BAR_TOP_PX, BAR_FOOT_PX = 21, 15, 37
_PHASES = {
    "resting": ("Rest day", ""),
    "ready": ("Ready", "Throw when you like"),
    "moving": ("Get set", "Stand still a moment"),
    "throwing": ("Throwing", ""),
}


def ready(phase: str, throws: int, arm: str, player: str = "", warning: str = "") -> Image:
    large, small = _PHASES[phase]
    who = f"{arm[0].upper()}: {player}" if player else f"{arm.capitalize()} arm"
    return Canvas().header(who, str(throws)).large(large).footer(warning or small).image


def abandoned(throws: int) -> Image:
    return Canvas().header(right=str(throws)).large("Throw abandoned").footer("Not counted").image


def steps(told: Sequence[StepEvent], throws: int, warning: str = "") -> Image:
    """The throw under way, with the step that was reached last in words."""
    last, error = told[-1], ""
    if last["faults"]:
        fault = last["faults"][0], last["name"]
        (large, small), error = words.advice(last, *fault), paper.error_name(last, *fault)
    elif doubt := doubts.main_doubt([last]):
        large, small = doubt.name, doubt.help
    else:
        large, small = f"S{last['step']}: OK", words.STEP_NAMES[last["name"]]
    return headed(told, str(throws), error).large(large).footer(warning or small).image


def verdict(throw: ThrowEvent, throws: int) -> Image:
    fault = words.main_fault(throw)
    canvas = headed(throw["steps"], str(throws), paper.error_name(throw, *fault) if fault else "")
    if fault:
        advice = words.advice(throw, *fault)
        named = FAULT_BY_CODE.get(fault[0])
        angle = f"{throw['angles'][named.angle]:.0f}° " if named else ""
        has_room = width_px(angle + advice.cue, SMALL_SIZE) <= WIDTH
        return canvas.large(advice.name).footer(angle * has_room + advice.cue).image
    if doubt := doubts.main_doubt(throw["steps"]):
        return canvas.large(doubt.name).footer(doubt.help).image
    if is_walk_through(throw):
        return canvas.large("Good poses").footer("Not counted").image
    speed = "Too fast to measure" if throw["clipped"] else f"Arm {throw['peak_speed_dps']}°/s"
    return canvas.large("Good throw").footer(speed).image


def drill_offer() -> Image:
    return (
        Canvas().header("Learn the steps").large("Try the drill").footer("Press SELECT twice").image
    )


def focus(news: FocusEvent) -> Image:
    advice = words.ADVICE[news["fault"]]
    if news["status"] == "new":
        drill = practice_words.DRILLS[news["fault"]].short
        return Canvas().header("Your focus").large(advice.cue).footer(drill).image
    large = "Fixed!" if news["status"] == "fixed" else "Better"
    return Canvas().header(advice.cue).large(large).footer(practice_words.progress_text(news)).image


def score_text(done: SummaryEvent) -> str:
    throws, percent = plural(done["throws"], "throw"), done["share"]["percent"]
    return throws if percent is None else f"{throws}, {percent}% OK"


def summary(done: SummaryEvent) -> Image:
    """A bar for each step, filled to its clean share."""
    canvas = Canvas().header(score_text(done))
    for index, share in enumerate(done["step_shares"].values()):
        left = 4 + index * BAR_PITCH_PX
        canvas.text(left + 8, BAR_FOOT_PX + 11, str(index + 1), SMALL_SIZE, "m")
        if share["percent"] is None:
            canvas.text(left + 8, BAR_FOOT_PX - 6, "?", SMALL_SIZE + 5, "m")
            continue
        level = BAR_FOOT_PX - round(share["percent"] / 100 * (BAR_FOOT_PX - BAR_TOP_PX))
        canvas.draw.rectangle((left, BAR_TOP_PX, left + 14, BAR_FOOT_PX), outline=255)
        canvas.draw.rectangle((left, level, left + 14, BAR_FOOT_PX), fill=255)
    if (change := done["share"]["change"]) is None:
        return canvas.footer("Clean share by step").image
    return canvas.footer(f"{change:+} since last time" if change else "Same as last time").image


def headed(told: Sequence[StepEvent | StepVerdict], count: str, error: str) -> Canvas:
    """Beside the marks there is room for the count or for the paper's name of an error."""
    canvas = Canvas().header(right="" if error else count)
    canvas.text(WIDTH, 11, error, SMALL_SIZE, "r")
    return marks(canvas, told)


def marks(
    canvas: Canvas,
    told: Sequence[StepEvent | StepVerdict],
    left_px: int = 0,
    pitch_px: int = MARK_PITCH_PX,
) -> Canvas:
    """The row of six, with a dot for each step to come. Going back undoes the later ones."""
    latest = {step["step"]: step for step in told if step["step"] <= told[-1]["step"]}
    for index in range(len(STEPS)):
        x = left_px + index * pitch_px
        if step := latest.get(index + 1):
            _mark(canvas, x, step)
        else:
            canvas.draw.rectangle((x + 5, 6, x + 6, 7), fill=255)
    return canvas


def _mark(canvas: Canvas, x: int, step: StepEvent | StepVerdict) -> None:
    """A tick, the step's number in a lit block, or a question mark: unalike even when blurred."""
    if step["status"] == "ok":
        canvas.draw.line([(x + 1, 6), (x + 4, 10), (x + 11, 2)], fill=255, width=2)
    elif step["status"] == "fault":
        canvas.draw.rectangle((x, 0, x + 12, 12), fill=255)
        canvas.text(x + 7, 11, str(step["step"]), SMALL_SIZE + 1, "m", lit=False)
    else:
        canvas.text(x + 7, 11, "?", SMALL_SIZE + 1, "m")
