"""A plan: which exercises, how many, how and on which days, and what it has been before."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from device.store.players import Player, name_key
from device.wording import plural
from models.rehab.goals import MOVEMENTS, Goal
from models.rehab.names import STANDARD, exercise_kind
from models.samples import InputError, Record

SETS, REPS = range(1, 100), range(1, 1000)
_DEGREES = {"deg|degrees?|\u00b0": 1.0}
_SECONDS = {"s|secs?|seconds?": 1.0, "mins?|minutes?": 60.0}
# Each figure of a Goal: its least and most, and the units that it may be written in.
_FIGURES = {
    "target_deg": (20, 200, _DEGREES),
    "ceiling_deg": (20, 200, _DEGREES),
    "hold_s": (0.5, 60, _SECONDS),
    "tempo_s": (1, 20, _SECONDS),
    "rest_s": (1, 1800, _SECONDS),
}
HOW = (*_FIGURES, "movement")
# By each word for one, in a spreadsheet or from a phone.
HOW_WORDS = {word: key for key in HOW for word in (key, key.partition("_")[0])}
HOW_WORDS |= dict.fromkeys(["range", "range_deg", "target_range"], "target_deg")
HOW_WORDS["never_above"] = "ceiling_deg"  # as the page's form has it
HOW_WORDS |= dict.fromkeys(["like", "joint"], "movement")


@dataclass(frozen=True)
class Prescription(Goal):
    exercise: str
    sets: int
    reps: int
    weekdays: frozenset[int]  # Monday is 0
    player: str = ""  # everyone's
    start: date = date.min

    def __post_init__(self) -> None:
        if 0 < self.ceiling_deg < self.target_deg:
            raise InputError(f"the target of {self.target_deg:g} degrees is above the ceiling")

    def is_due(self, day: date) -> bool:
        return day >= self.start and day.weekday() in self.weekdays

    @property
    def how_text(self) -> str:
        parts = {
            "to {:g} deg": self.target_deg,
            "never above {:g} deg": self.ceiling_deg,
            "hold {:g} s": self.hold_s,
            "{:g} s out and back": self.tempo_s,
            "rest {:g} s": self.rest_s,
        }
        said = (words.format(value) for words, value in parts.items() if value)
        return ", ".join([f"{plural(self.sets, 'set')} of {self.reps}", *said])

    def as_stored(self) -> Record:
        """For a player's profile."""
        counts = {"exercise": self.exercise, "sets": self.sets, "reps": self.reps}
        how = {key: getattr(self, key) for key in HOW if getattr(self, key)}
        return counts | {"weekdays": sorted(self.weekdays), "start": self.start.isoformat()} | how

    @classmethod
    def from_stored(cls, row: Record) -> "Prescription":
        days, start = frozenset(row["weekdays"]), date.fromisoformat(row["start"])
        if not (row["sets"] in SETS and row["reps"] in REPS and days <= set(range(7))):
            raise InputError("a row of the plan is garbled")
        how = read_how((key, str(row[key])) for key in HOW if key in row)
        return cls(str(row["exercise"]), row["sets"], row["reps"], days, start=start, **how)


def read_how(texts: Iterable[tuple[str, str]]) -> Record:
    """A Goal's fields, from those of these texts that are for one."""
    how: Record = {}
    for word, text in texts:
        if key := HOW_WORDS.get(word):
            value = _movement(word, text) if key == "movement" else _figure(word, text, key)
            if value and how.get(key) and value != how[key]:
                raise InputError(f"{word} disagrees with another column that means the same")
            how[key] = how.get(key) or value
    return how


def _movement(word: str, text: str) -> str:
    if (kind := exercise_kind(text) if text.strip() else "") not in ("", *MOVEMENTS):
        raise InputError(f"{word} must be one of {', '.join(MOVEMENTS)}")
    return kind


def _figure(word: str, text: str, key: str) -> float:
    text, (least, most, units) = text.strip().lower(), _FIGURES[key]
    if found := re.fullmatch(r"([0-9]{1,6}(?:[.,][0-9]*)?)\s*(\D*)", text or "0"):
        size = next((s for u, s in units.items() if re.fullmatch(f"|{u}", found[2])), -1.0)
        if (value := size * float(found[1].replace(",", "."))) == 0 or least <= value <= most:
            return abs(value)
    unit = "degrees" if units is _DEGREES else "seconds"
    raise InputError(f"{word} is {text[:20]!r}; it takes {least:g} to {most:g} {unit}, or nothing")


def plan_for(player: Player, plan: Sequence[Prescription]) -> list[Prescription]:
    """Their own, if a phone has set one. In a file, a row with their name replaces everyone's."""
    if player.plan is not None:
        rows = [Prescription.from_stored(row) for row in player.plan]
    else:
        keys = "", name_key(player.name)
        rows = list({r.exercise: r for k in keys for r in plan if name_key(r.player) == k}.values())
    forgotten = player.taught_movements.keys() - set(exercises_of(player))
    return [row for row in rows if row.movement or row.exercise not in forgotten]


def with_plan_noted(player: Player, plan: Sequence[Prescription], today: date) -> Sequence[Record]:
    """Their `past_plans`, ending in this one. The first is taken to have held all along."""
    rows, past = [row.as_stored() for row in plan], player.past_plans
    if past and past[-1]["rows"] == rows:
        return past
    since = today.isoformat() if past else date.min.isoformat()
    return [*(each for each in past if each["from"] < since), {"from": since, "rows": rows}]


def plans_by_day(
    player: Player, plan: Sequence[Prescription], today: date
) -> list[tuple[date, list[Prescription]]]:
    """Each with its first day, oldest first."""
    return [
        (date.fromisoformat(each["from"]), [Prescription.from_stored(row) for row in each["rows"]])
        for each in with_plan_noted(player, plan, today)
    ]


def as_shown(row: Prescription, player: Player) -> Prescription:
    """A taught exercise that is not described goes by the movement that was shown."""
    shown = "" if row.exercise in STANDARD else player.taught_movements.get(row.exercise, "")
    return replace(row, movement=row.movement or shown)


def exercises_of(player: Player) -> list[str]:
    """Those that the device can name for them."""
    return list(dict.fromkeys([*STANDARD, *player.taught_exercises]))


def taught_by(players: Iterable[Player]) -> list[str]:
    """For `read_plan`, since a file's rows may be anyone's."""
    return [kind for player in players for kind in player.taught_exercises]
