"""A player's profile, and what makes two names the same."""

import os
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import count

from models.samples import Arm, InputError, Record
from models.throwing.judge.elbow_torque import BodySize

LONGEST_NAME = 40
MOST_PLAYERS = 100
# What the settings and the phone both take.
AGES = range(4, 100)
CEILINGS_DEG = range(20, 181)  # a hanging arm would set off a lower one
CARD_KEYS = ("name", "arm", "age", "age_on", "born", "returning")  # the same on every device
UNNAMED = "Player"  # the settings' first profile, unless the installer names it
SIMULATED = "Simulation"  # made-up throws must not count toward a real player's day
_JOINERS = "\u200c\u200d"  # unseen, but part of the spelling in Persian and in India's scripts
_BLANKS = "\u115f\u1160\u17b4\u17b5\u2800\u3164\uffa0"  # letters and signs that show nothing
_ALIKE = str.maketrans("\u2018\u2019\u02bc\u2032`\xb4\u2010\u2011\u2013", "''''''---")


def new_id() -> str:
    return os.urandom(8).hex()


@dataclass(frozen=True)
class Player:
    name: str
    arm: Arm = "right"
    mode: str = "coach"
    age: int | None = None
    ceiling_deg: int = 0
    reference: str = ""  # a taught one's file, within the data folder
    height_cm: float | None = None
    weight_kg: float | None = None
    limits_deg: Mapping[str, float] = field(default_factory=dict)  # in place of the reference's
    plan: Sequence[Record] | None = None  # as a phone set it; None follows the settings' file
    sport: str | None = None
    taught_models: Mapping[str, str] = field(default_factory=dict)  # by mode, as `reference` is
    taught_exercises: Sequence[str] = field(default_factory=list)
    taught_movements: Mapping[str, str] = field(default_factory=dict)  # forgotten ones' too
    past_plans: Sequence[Record] = field(default_factory=list)  # each with the day it began
    programme: Record | None = None  # of a return to throwing
    returning: bool = False  # they have a programme, on this device or another
    mode_before: str = "coach"  # where the end of a drill leads
    id: str = field(default_factory=new_id)
    old_key: str = ""  # format 1 filed their events under their name
    other_ids: Sequence[str] = field(default_factory=list)  # theirs from other devices
    age_on: str = ""  # the day on which `age` was given
    born: str = ""  # YYYY-MM, in place of `age`
    edits: int = 0  # of the card

    @property
    def ids(self) -> tuple[str, ...]:
        return self.id, *self.other_ids

    @property
    def has_age(self) -> bool:
        return bool(self.age or self.born)

    def age_at(self, day: date) -> int | None:
        """In doubt it is the younger: a birthday counts once its month, or its year, is over."""
        if self.born:
            year, month = map(int, self.born.split("-"))
            return max(day.year - year - (day.month <= month), AGES.start)
        if not (self.age and self.age_on):
            return self.age
        years = int((day - date.fromisoformat(self.age_on)).days / 365.25)
        return max(self.age + years, AGES.start)

    @property
    def key(self) -> str:
        """What their rows in history.db go by."""
        return self.old_key or self.id

    @property
    def is_blank(self) -> bool:
        return self.name == UNNAMED and not self.has_age

    @property
    def size(self) -> BodySize | None:
        if self.height_cm and self.weight_kg:
            return BodySize(round(self.height_cm / 100, 3), self.weight_kg)
        return None


def clean_name(text: str) -> str:
    """Any script will do, but not what could break a line, steer a terminal or hide."""
    name = visible(text)
    if not (name_key(name) and len(name) <= LONGEST_NAME):
        raise InputError(f"a name has 1 to {LONGEST_NAME} characters")
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in name):
        raise InputError("a name cannot hold control characters")
    return name


def visible(text: str) -> str:
    """Without the marks that show nothing, or that turn the words around them."""
    seen = (
        c for c in text if c in _JOINERS or not (c in _BLANKS or unicodedata.category(c) == "Cf")
    )
    return " ".join(unicodedata.normalize("NFC", "".join(seen)).split()).strip(_JOINERS + " ")


def name_key(name: str) -> str:
    """Names that read the same are one player's, whatever their letter case or apostrophe."""
    plain = unicodedata.normalize("NFKC", visible(name).translate(_ALIKE)).casefold()
    return "".join(c for c in plain if c not in _JOINERS and not _only_styles(c))


def named(players: Iterable[Player], name: str) -> Player | None:
    key = name_key(name)
    return next((player for player in players if name_key(player.name) == key), None)


def unused_name(name: str, players: Iterable[Player]) -> str:
    """A second Sam is Sam (2)."""
    taken = {name_key(player.name) for player in players}
    numbered = (f"{name[: LONGEST_NAME - 6]} ({number})" for number in count(2))
    return (
        next(n for n in numbered if name_key(n) not in taken) if name_key(name) in taken else name
    )


def _only_styles(character: str) -> bool:
    name = unicodedata.name(character, "")
    return "VARIATION SELECTOR" in name or name == "COMBINING GRAPHEME JOINER"
