"""What a point can be like. Steps 1 to 6 have their own numbers."""

from models.throwing.faults import STEPS

NO_THROW = 0
WIND_UP, STRIDE, COCKING, ACCELERATION, DECELERATION, FOLLOW_THROUGH = range(1, 7)
AFTER = 7  # the way back to standing, from a throw
GIVEN_UP = 8  # the same, from one that was abandoned
ASIDE = 9  # a pause between two poses, or the way back to an earlier one
PUSH = 10  # the acceleration of a throw in which the arm never went back
UNDERHAND = 11  # and on: steps 2 to 6 of an underhand throw

LABELS = (
    "no_throw",
    *STEPS,
    "after",
    "given_up",
    "aside",
    "push",
    *(f"underhand_{step}" for step in STEPS[1:]),
)
