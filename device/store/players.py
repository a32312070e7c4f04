"""A player's profile."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from device.store.dates import Stamp
from models.samples import Arm, InputError, Record
from models.throwing.judge.elbow_torque import BodySize

LONGEST_NAME = 40
MOST_PLAYERS = 100
# What the settings and the phone both take.
AGES = range(4, 100)
CEILINGS_DEG = range(20, 181)  # a hanging arm would set off a lower one
UNNAMED = "Player"  # the settings' first profile, unless the installer names it


@dataclass(frozen=True)
class Player:
    name: str
    arm: Arm = "right"
    mode: str = "coach"
    age: int | None = None
    ceiling_deg: int = 0
    game_day: str = ""  # the day on which their throws are game pitches
    reference: str = ""  # a taught one's file, within the data folder
    game_active: Stamp | None = None  # the game's start, or its latest pitch
    height_cm: float | None = None
    weight_kg: float | None = None
    limits_deg: Mapping[str, float] = field(default_factory=dict)  # in place of the reference's
    plan: Sequence[Record] | None = None  # as a phone set it; None follows the settings' file
    sport: str | None = None
    taught_models: Mapping[str, str] = field(default_factory=dict)  # by mode, as `reference` is
    taught_exercises: Sequence[str] = field(default_factory=list)

    @property
    def size(self) -> BodySize | None:
        if self.height_cm and self.weight_kg:
            return BodySize(round(self.height_cm / 100, 3), self.weight_kg)
        return None


def clean_name(text: str) -> str:
    """Any script will do, but not what could break a line or steer a terminal."""
    name = " ".join(unicodedata.normalize("NFC", text).split())
    if not 1 <= len(name) <= LONGEST_NAME:
        raise InputError(f"a name has 1 to {LONGEST_NAME} characters")
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in name):
        raise InputError("a name cannot hold control characters")
    return name


def name_key(name: str) -> str:
    """Names that differ only in letter case are one player's."""
    return unicodedata.normalize("NFC", " ".join(name.split())).casefold()
