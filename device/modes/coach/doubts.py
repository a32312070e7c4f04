"""Why a step could not be judged, and what helps."""

from collections.abc import Iterable
from typing import NamedTuple

from models.events import Doubt, StepEvent, StepVerdict


class Words(NamedTuple):
    name: str  # for the OLED's large type
    help: str  # one line of the OLED
    text: str  # both, where there is room


# The most pressing first.
DOUBTS: dict[Doubt, Words] = {
    "gap": Words(
        "Samples were lost",
        "Check the sensors",
        "Not measured: samples were lost. Check the sensors.",
    ),
    "wear": Words(
        "Still learning how it's worn",
        "Throw, or do fit check",
        "Not judged: still working out how it is worn. Throw again, or do the fit check.",
    ),
    "no_calm": Words(
        "Not sure of the angles",
        "Stand still first",
        "Not judged: the arm was not calm beforehand. Stand still a moment before the throw.",
    ),
    "clipped": Words(
        "Too fast to measure",
        "Try an easier throw",
        "Not judged: too fast for the sensor. Try an easier throw.",
    ),
    "near_limit": Words(
        "Too close to call",
        "Try it again",
        "Too close to call: the angle is near its limit. Try it again.",
    ),
}
_NO_REASON = Words("Not fully measured", "Check the sensors", "Not measured")  # stored without one


def main_doubt(steps: Iterable[StepVerdict | StepEvent]) -> Words | None:
    """None if every step was judged."""
    reasons = {step.get("reason") for step in steps if step["status"] == "unknown"}
    known = (words for reason, words in DOUBTS.items() if reason in reasons)
    return next(known, _NO_REASON) if reasons else None
