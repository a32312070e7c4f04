"""Turns what a phone typed into a command, or says what is wrong with it."""

from collections.abc import Callable
from datetime import datetime, timedelta, timezone

from device import commands
from device.commands import Command
from device.modes import MODES
from device.phone import profile
from device.phone.values import number, whole_number
from device.state import State
from device.store.players import CEILINGS_DEG, clean_name, named
from models.counting.thresholds import SPORTS
from models.rehab.names import exercise_kind
from models.samples import InputError
from models.throwing.faults import DEFAULT_LIMITS_DEG

YEARS = range(2025, 2100)  # a phone that says otherwise has lost its own clock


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
    if not named(state.players, clean_name(text)):
        profile.check_room(state)
    return commands.SetPlayer(text)


def _mode(state: State, text: str) -> Command | None:
    if (mode := text.lower()) not in MODES:
        raise InputError(f"mode takes {', '.join(MODES)}")
    return None if mode == state.player.mode else commands.SetMode(mode)


def _game(state: State, text: str) -> Command:
    if text.lower() not in ("on", "off"):
        raise InputError("game takes on or off")
    return commands.SetGame(text.lower() == "on")


def _calibrate(state: State, text: str) -> Command:
    match text.lower():
        case "":
            return commands.SetTableCheck("start")
        case "stop" | "forget" as what:
            return commands.SetTableCheck(what)
    raise InputError("calibrate takes nothing, stop or forget")


def _practice(state: State, text: str) -> Command:
    if text.lower() != "end":
        raise InputError("practice takes end")
    if not state.practice_throws:
        raise InputError("no throw has been judged since the last summary")
    return commands.EndPractice()


def _ceiling(state: State, text: str) -> Command:
    off = text.lower() == "off"
    return commands.SetCeiling(
        0 if off else whole_number(text.removesuffix("°"), CEILINGS_DEG, "ceiling")
    )


def _limit(state: State, text: str) -> Command:
    angle, _, value = text.lower().partition(" ")
    if angle not in DEFAULT_LIMITS_DEG:
        raise InputError(f"the angle must be one of {', '.join(DEFAULT_LIMITS_DEG)}")
    deg = None if value == "default" else number(value, (0, 180), "limit takes default, or degrees")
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
        case ["forget", "exercise", *name] if name:
            if (kind := exercise_kind(" ".join(name))) not in state.player.taught_exercises:
                raise InputError("that exercise has not been taught")
            return commands.ForgetExercise(kind)
    raise InputError(
        "teach takes throw, counter, exercise NAME, stop, or forget and what to forget"
    )


def _pain(state: State, text: str) -> Command:
    score = whole_number(text, range(11), "pain")
    if not state.plan.unrated:
        raise InputError("pain is given once, after a set")
    return commands.GivePain(score)


def _delete(state: State, text: str) -> Command:
    if (player := named(state.players, text)) is None:
        raise InputError("delete takes the name of a player")
    return commands.DeletePlayer(player.name)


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
    "age": (profile.one_field("age"), "age N"),
    "born": (profile.one_field("born"), "born YYYY-MM|off"),
    "arm": (lambda state, text: commands.SetArm(profile.arm(text)), "arm left|right"),
    "game": (_game, "game on|off"),
    "practice": (_practice, "practice end"),
    "ceiling": (_ceiling, "ceiling DEGREES|off"),
    "mode": (_mode, f"mode {'|'.join(MODES)}"),
    "name": (profile.one_field("name"), "name NAME"),
    "height": (profile.one_field("height"), "height CM|FEET ft INCHES in|off"),
    "weight": (profile.one_field("weight"), "weight KG|POUNDS lb|off"),
    "sport": (profile.one_field("sport"), f"sport {'|'.join(SPORTS)}|any"),
    "profile": (profile.form, profile.FORM),
    "limit": (_limit, "limit ANGLE DEGREES|default"),
    "pain": (_pain, "pain 0..10"),
    "calibrate": (_calibrate, "calibrate [stop|forget]"),
    "fit": (_alone(commands.StartFitCheck()), "fit"),
    "teach": (_teach, "teach [forget] throw|counter|exercise NAME, teach stop|forget exercises"),
    "delete": (_delete, "delete PLAYER"),
    "shutdown": (_alone(commands.ShutDown()), "shutdown"),
}
