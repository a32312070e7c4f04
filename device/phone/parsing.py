"""Turns what a phone typed into a command, or says what is wrong with it."""

import math
import re
from collections.abc import Callable
from datetime import datetime, timedelta, timezone

from device import commands
from device.commands import Command
from device.modes import MODES
from device.state import State
from device.store.players import (
    AGES,
    CEILINGS_DEG,
    MOST_PLAYERS,
    clean_name,
    name_key,
)
from models.counting.thresholds import SPORTS
from models.rehab.names import exercise_kind
from models.samples import ARMS, InputError
from models.throwing.faults import DEFAULT_LIMITS_DEG
from models.throwing.judge.elbow_torque import HEIGHTS_M, MASSES_KG

YEARS = range(2025, 2100)  # a phone that says otherwise has lost its own clock
HEIGHTS_CM = round(100 * HEIGHTS_M[0]), round(100 * HEIGHTS_M[1])
CM_PER_INCH, KG_PER_POUND = 2.54, 0.45359237


def whole_number(text: str, allowed: range, what: str) -> int:
    if not (text.isascii() and text.isdecimal() and int(text) in allowed):
        raise InputError(f"{what} takes a number from {allowed[0]} to {allowed[-1]}")
    return int(text)


def _number(text: str, bounds: tuple[int, int], what: str, also: str = "") -> float:
    """`also` gives the bounds in US units, in which the page may have asked."""
    is_number = re.fullmatch(r"[0-9]+([.,][0-9]+)?", text)
    if not (is_number and bounds[0] <= (value := float(text.replace(",", "."))) <= bounds[1]):
        raise InputError(f"{what} from {bounds[0]} to {bounds[1]}" + (also and f" ({also})"))
    return round(value, 1)


def _date(state: State, text: str) -> Command:
    try:
        when = datetime.fromisoformat(text.upper())
    except ValueError:
        when = None
    if when is None or when.year not in YEARS or ":" not in text:
        raise InputError("date takes a date and time, such as 2026-06-19 16:30")
    offset = when.utcoffset()
    if offset is None:
        offset = timedelta(seconds=state.now.utc_offset_s)
    if offset % timedelta(minutes=1) or abs(offset) > timedelta(hours=14):
        raise InputError("there is no such time zone")
    unix_s = when.replace(tzinfo=timezone(offset)).timestamp()
    return commands.SetDate(unix_s, round(offset.total_seconds()))


def _player(state: State, text: str) -> Command:
    players = {name_key(player.name) for player in state.players}
    if name_key(clean_name(text)) not in players and len(players) >= MOST_PLAYERS:
        raise InputError(f"there are {MOST_PLAYERS} players already")
    return commands.SetPlayer(text)


def _age(state: State, text: str) -> Command:
    return commands.SetAge(whole_number(text, AGES, "age"))


def _arm(state: State, text: str) -> Command:
    if (arm := text.lower()) not in ARMS:
        raise InputError("arm takes left or right")
    return commands.SetArm(arm)


def _mode(state: State, text: str) -> Command | None:
    if (mode := text.lower()) not in MODES:
        raise InputError(f"mode takes {', '.join(MODES)}")
    return None if mode == state.player.mode else commands.SetMode(mode)


def _game(state: State, text: str) -> Command:
    if text.lower() not in ("on", "off"):
        raise InputError("game takes on or off")
    return commands.SetGame(text.lower() == "on")


def _practice(state: State, text: str) -> Command:
    if text.lower() != "end":
        raise InputError("practice takes end")
    if not state.practice_throws:
        raise InputError("no throw has been judged since the last summary")
    return commands.EndPractice()


def _ceiling(state: State, text: str) -> Command:
    off = text.lower() == "off"
    return commands.SetCeiling(0 if off else whole_number(text, CEILINGS_DEG, "ceiling"))


def _height(state: State, text: str) -> Command:
    if text.lower() == "off":
        return commands.SetHeight(None)
    inches = _in_units(HEIGHTS_CM, CM_PER_INCH)
    also = " to ".join(f"{each // 12} ft {each % 12} in" for each in inches)
    return commands.SetHeight(_number(text, HEIGHTS_CM, "height takes centimetres", also))


def _weight(state: State, text: str) -> Command:
    if text.lower() == "off":
        return commands.SetWeight(None)
    also = "{} to {} pounds".format(*_in_units(MASSES_KG, KG_PER_POUND))
    return commands.SetWeight(_number(text, MASSES_KG, "weight takes kilograms", also))


def _in_units(bounds: tuple[int, int], unit: float) -> tuple[int, int]:
    return math.ceil(bounds[0] / unit), math.floor(bounds[1] / unit)


def _sport(state: State, text: str) -> Command:
    if (sport := text.lower()) not in (*SPORTS, "any"):
        raise InputError(f"sport takes {', '.join(SPORTS)} or any")
    return commands.SetSport(None if sport == "any" else sport)


def _limit(state: State, text: str) -> Command:
    angle, _, value = text.lower().partition(" ")
    if angle not in DEFAULT_LIMITS_DEG:
        raise InputError(f"the angle must be one of {', '.join(DEFAULT_LIMITS_DEG)}")
    deg = (
        None if value == "default" else _number(value, (0, 180), "limit takes default, or degrees")
    )
    return commands.SetLimit(angle, deg)


def _teach(state: State, text: str) -> Command | None:
    match text.lower().split():
        case ["throw"]:
            return commands.StartTeaching()
        case ["exercise", *name] if name:
            return commands.TeachExercise(exercise_kind(" ".join(name)))
        case ["counter"]:
            return commands.TeachCounter()
        case ["forget", "counter"]:
            return commands.UseStandardCounter()
        case ["stop"]:
            return commands.SetMode(state.player.mode) if state.teaching else None
        case ["forget", "throw"]:
            return commands.UseStandardReference()
        case ["forget", "exercises"]:
            return commands.UseStandardExercises()
    raise InputError(
        "teach takes throw, counter, exercise NAME, stop, or forget and what to forget"
    )


def _delete(state: State, text: str) -> Command:
    for player in state.players:
        if name_key(player.name) == name_key(text):
            return commands.DeletePlayer(player.name)
    raise InputError("delete takes the name of a player")


def _alone(command: Command) -> Callable[[State, str], Command]:
    def parse(state: State, text: str) -> Command:
        if text:
            raise InputError("that command takes nothing after it")
        return command

    return parse


# Each with its line of help.
CHANGES: dict[str, tuple[Callable[[State, str], Command | None], str]] = {
    "date": (_date, "date YYYY-MM-DD HH:MM"),
    "player": (_player, "player NAME"),
    "age": (_age, "age N"),
    "arm": (_arm, "arm left|right"),
    "game": (_game, "game on|off"),
    "practice": (_practice, "practice end"),
    "ceiling": (_ceiling, "ceiling DEGREES|off"),
    "mode": (_mode, f"mode {'|'.join(MODES)}"),
    "name": (lambda state, text: commands.RenamePlayer(text), "name NAME"),
    "height": (_height, "height CM|off"),
    "weight": (_weight, "weight KG|off"),
    "sport": (_sport, f"sport {'|'.join(SPORTS)}|any"),
    "limit": (_limit, "limit ANGLE DEGREES|default"),
    "fit": (_alone(commands.StartFitCheck()), "fit"),
    "teach": (_teach, "teach throw|counter|exercise NAME|stop|forget throw|counter|exercises"),
    "delete": (_delete, "delete PLAYER"),
    "shutdown": (_alone(commands.ShutDown()), "shutdown"),
}
