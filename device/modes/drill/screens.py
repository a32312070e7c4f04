"""The drill's screens: the next pose, the gauge, and a step to try again."""

from collections.abc import Sequence

from PIL.Image import Image

from device.modes.coach import paper, words
from device.modes.coach.screens import headed, marks
from device.modes.drill import figures
from device.ui.canvas import WIDTH, Canvas
from models.events import StepEvent
from models.samples import Arm

POSE_WORDS = (
    ("Hands", "at chest"),
    ("Elbow up,", "hand up"),
    ("Lay hand", "back"),
    ("Reach", "out front"),
    ("Palm out", "and down"),
    ("Finish at", "other hip"),
)
WORDS_SIZE = 17
MARK_PITCH_PX = 13
# The faults that can be put right while the pose is held.
MOVES = {
    "elbow_too_low": "Elbow up",
    "elbow_not_high_enough": "Elbow up",
    "forearm_flyout": "Bend elbow",
    "no_follow_through": "Arm down",
}
FULL_GAUGE_DEG = 40


def pose(told: Sequence[StepEvent], step: int, arm: Arm) -> Image:
    canvas = marks(Canvas(), told, figures.WIDTH_PX + 2, MARK_PITCH_PX)
    canvas.image.paste(figures.figure(step, arm))
    for baseline, line in zip((35, 55), POSE_WORDS[step - 1], strict=True):
        canvas.text((figures.WIDTH_PX + 2 + WIDTH) // 2, baseline, line, WORDS_SIZE, "m")
    return canvas.image


def gauge(told: Sequence[StepEvent], fault: str, off_deg: int) -> Image:
    """The bar fills as the arm comes closer."""
    canvas = marks(Canvas(), told).large(f"{MOVES[fault]} {off_deg}°")
    return canvas.bar(1 - off_deg / FULL_GAUGE_DEG).image


def again(told: Sequence[StepEvent], code: str) -> Image:
    fault = code, told[-1]["name"]
    canvas = headed(told, "", paper.error_name(told[-1], *fault))
    return canvas.large(words.advice(told[-1], *fault).cue).footer("Go back and try again").image
