"""A player's profile as a phone types it: one field, or a form, taken whole or not at all."""

import json
import re
from collections.abc import Callable, Collection
from typing import Any

from device import commands
from device.commands import Command
from device.phone import values
from device.state import State
from device.store.players import AGES, MOST_PLAYERS, Player, clean_name, named
from device.store.records import is_day
from models.counting.thresholds import SPORTS
from models.samples import ARMS, Arm, InputError, Record

FORM = 'profile [new|first] {"name": NAME, "age": N, ...}'


class FieldError(InputError):
    def __init__(self, field: str, text: str) -> None:
        super().__init__(text)
        self.field = field


def arm(text: str) -> Arm:
    if (side := text.lower()) not in ARMS:
        raise InputError("arm takes left or right")
    return side


def _sport(text: str) -> str | None:
    if (sport := text.lower()) not in (*SPORTS, "any"):
        raise InputError(f"sport takes {', '.join(SPORTS)} or any")
    return None if sport == "any" else sport


def _born(text: str) -> str:
    if text.lower() == "off":
        return ""
    text = re.sub(r"[-/. ](?=\d$)", "-0", text)
    if not is_day(f"{text}-01"):
        raise InputError("born takes a year and a month, such as 2014-06")
    return text


def _or_off(parse: Callable[[str], float]) -> Callable[[str], float | None]:
    return lambda text: None if text.lower() == "off" else parse(text)


# By the word for it: the field of Player, and how it is read.
_FIELDS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "name": ("name", clean_name),
    "age": (
        "age",
        lambda text: values.whole_number(re.sub(r"(?i) ?y[a-z ]*$", "", text), AGES, "age"),
    ),
    "born": ("born", _born),
    "arm": ("arm", arm),
    "sport": ("sport", _sport),
    "height": ("height_cm", _or_off(values.height_cm)),
    "weight": ("weight_kg", _or_off(values.weight_kg)),
}


def needs_setup(players: Collection[Player]) -> bool:
    return [player.is_blank for player in players] == [True]


def check_room(state: State) -> None:
    if len(state.players) >= MOST_PLAYERS:
        raise InputError(f"there are {MOST_PLAYERS} players already")


def one_field(word: str) -> Callable[[State, str], Command]:
    return lambda state, text: commands.SetProfile(_read(state, {word: text}, state.player))


def form(state: State, text: str) -> Command:
    kind, brace, rest = text.partition("{")
    kind = kind.strip().lower()
    try:
        given = json.loads(brace + rest)
    except (ValueError, RecursionError):
        given = None
    if given is None or kind not in ("", "new", "first") or not given.keys() <= _FIELDS.keys():
        raise InputError(f"the form is {FORM}, with any of {', '.join(_FIELDS)}")
    if kind == "first" and not needs_setup(state.players):
        raise InputError("another phone has set the device up meanwhile, so nothing was changed")
    if kind == "new":
        check_room(state)
        return commands.AddPlayer(_read(state, {"name": ""} | given, None))
    return commands.SetProfile(_read(state, given, state.player))


def _read(state: State, given: Record, whose: Player | None) -> Record:
    changes = {}
    for word, value in given.items():
        field, parse = _FIELDS[word]
        try:
            if type(value) not in (str, int, float):
                raise InputError(f"{word} takes text or a number")
            changes[field] = parse(str(value))
            if word == "born" and changes[field]:
                _check_born(changes[field], state)
            if word == "name" and named(state.players, changes[field]) not in (None, whose):
                raise InputError(f"another player is called {changes[field]}")
        except InputError as error:
            raise FieldError(word, str(error)) from None
    if "age" in changes and changes.get("born") and state.now.known:
        by_birth = Player("", born=changes["born"]).age_at(state.today_date) or 0
        if abs(by_birth - changes["age"]) > 1:  # a league's age may be one more
            raise FieldError("born", f"that makes them {by_birth}, not {changes['age']}")
    if "age" in changes:  # it is their age today, and a month of birth says it better
        changes = {"age_on": "", "born": ""} | changes
    return changes


def _check_born(month: str, state: State) -> None:
    if state.now.known and state.today_date.year - int(month[:4]) not in AGES:
        raise InputError(f"a player is {AGES[0]} to {AGES[-1]} years old")
