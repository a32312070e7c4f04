"""Views, and the ways in which one can be put before the player."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

from PIL.Image import Image

# A screen function and its arguments. Equal views need no drawing.
View = tuple[Callable[..., Image], *tuple[Any, ...]]

NOTICE_S = 4.0
VERDICT_S = 8.0  # until the player has the ball back
BRIEF_S = 2.0
# Lengths of beeps in seconds, unalike enough to tell apart in a noisy field.
GOOD_BEEPS, FAULT_BEEPS, WARNING_BEEPS = (0.08,), (0.25, 0.25), (0.9,)


class Notice(NamedTuple):
    """What the player sees and hears of an event.

    `now` sweeps away the menu and all other notices. `in_turn` waits for them. `until_seen`
    waits too, and comes back if it is swept away first. `if_free` only stands in for the home
    screen. `next_throw` shows nothing, but clears whatever is `of_last_throw`.
    """

    view: View | None
    beeps_s: Sequence[float] = ()
    shown: Literal["now", "in_turn", "until_seen", "if_free", "next_throw"] = "in_turn"
    seconds: float = NOTICE_S
    of_last_throw: bool = False
