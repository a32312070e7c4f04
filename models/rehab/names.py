"""What an exercise may be called."""

import re
import unicodedata

from models.samples import InputError

EXERCISES = (
    "pendulum", "abduction", "forward_elevation", "internal_rotation", "external_rotation",
    "trapezius_extension", "upright_row",
)  # fmt: skip
# These four need the upper arm's sensor.
STANDARD = (*EXERCISES, "scaption", "extension", "rotation_at_90", "elbow_flexion")
OTHER = "other"  # the kind of a set that is like no exercise the model knows
LONGEST_NAME = 32  # characters; about two lines of the screen
# Events, lessons and the screen already mean something else by these.
_TAKEN = (OTHER, "other_movement", "none", "throw", "serve")


def exercise_kind(text: str) -> str:
    """`Wall slide` and `wall-slide` are both `wall_slide`. Any script will do."""
    kind = re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFC", text.lower())).strip("_\"'#\ufeff")
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in kind):
        raise InputError("an exercise's name cannot hold control characters")
    if len(kind) > LONGEST_NAME or not any(map(str.isalnum, kind)):
        raise InputError(
            f"an exercise's name has a letter or a digit, and at most {LONGEST_NAME} characters"
        )
    shown = (c for c in unicodedata.normalize("NFKC", kind) if unicodedata.category(c) != "Cf")
    if "".join(shown) in _TAKEN:
        raise InputError(f"an exercise cannot be called {kind!r}, which means something else here")
    return kind
