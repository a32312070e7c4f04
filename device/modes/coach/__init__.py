"""Coach throws: a verdict on each throw's six steps. It can also learn a player's own throw."""

from collections.abc import Iterator

from device import commands
from device.modes import count
from device.modes.coach import practice_words, screens, words
from device.modes.mode import Mode
from device.state import State
from device.ui.menu import Item
from device.ui.notices import FAULT_BEEPS, GOOD_BEEPS, NOTICE_S, VERDICT_S, Notice, View
from device.ui.screens import message, progress
from device.wording import plural
from models import Coach, Drill
from models.events import Event, StepEvent, ThrowEvent
from models.pipeline import Analysis

SUMMARY_S = 15.0


def verdict_view(throw: ThrowEvent) -> View:
    return screens.verdict, throw, throw["count"]


def steps_under_way(analysis: Analysis) -> tuple[StepEvent, ...]:
    """Every pitcher gets set, so outside the drill the first step alone is no throw yet."""
    told = analysis.steps_told if isinstance(analysis, Coach) else []
    return tuple(told) if len(told) > 1 or isinstance(analysis, Drill) else ()


def _offers_drill(state: State) -> bool:
    """After a throw in this practice that left a step out. A game is no time for it."""
    last = state.recent_throws[-1] if state.practice_throws and state.recent_throws else None
    return bool(
        last and state.player.mode == "coach" and not state.in_game and words.offers_drill(last)
    )


def _home(state: State) -> View:
    if lesson := state.teaching:
        header = f"Teaching: {lesson.done} of {lesson.of}"
        return progress, header, "Throw a good one", lesson.done / lesson.of
    assert isinstance(state.analysis, Coach)
    if told := steps_under_way(state.analysis):
        return screens.steps, told, state.today["throws"], state.urgent_problem
    if _offers_drill(state) and state.analysis.phase == "ready" and not count.alert(state):
        return (screens.drill_offer,)
    player, phase = state.player, state.analysis.phase
    cue = words.ADVICE[state.focus].cue if state.focus and phase == "ready" else ""
    footer = count.alert(state) or count.standing_line(state.today, state.in_game) or cue
    if state.today["resting"] and phase == "ready":
        phase, footer = "resting", count.alert(state) or count.rest_line(state)
    return screens.ready, phase, state.today["throws"], state.arm, player.name, footer


def _lines(event: Event, number: int) -> list[str] | None:
    return words.lines(event, number) or practice_words.lines(event)


def _notice(event: Event, state: State) -> Notice | None:
    match event["type"]:
        case "throw":
            beeps_s = (
                FAULT_BEEPS if event["faults"] else GOOD_BEEPS if words.is_clean(event) else ()
            )
            return Notice(verdict_view(event), beeps_s, "now", VERDICT_S, of_last_throw=True)
        case "interrupted":
            view = screens.abandoned, state.today["throws"]
            return Notice(view, shown="now", of_last_throw=True)
        case "step" if event["step"] == 1:  # it may be no throw, so it leaves a verdict in place
            return Notice((screens.steps, (event,), state.today["throws"]), shown="if_free")
        case "step":
            return Notice(None, shown="next_throw")
        case "focus":
            return Notice((screens.focus, event))
        case "summary":
            # Unasked, it must not keep the next player's fit check waiting for long.
            seconds = SUMMARY_S if event["ended"] == "asked" else NOTICE_S
            return Notice((screens.summary, event), seconds=seconds)
        case "example":
            return Notice(None, GOOD_BEEPS)
        case "taught":
            small = "Limits stay as usual" if event.get("would_move") else "Now judged by these"
            return Notice((message, "Teaching", "Learned", small))
    return None


def _menu(state: State) -> Iterator[Item]:
    if _offers_drill(state) and not state.teaching:
        yield Item("Start the drill", "One pose at a time", commands.SetMode("drill"), on_top=True)
    if state.practice_throws:
        detail = f"Sum up {plural(state.practice_throws, 'throw')}"
        yield Item("End practice", detail, commands.EndPractice())
    if state.teaching:
        yield Item("Stop teaching", "", commands.SetMode(state.player.mode), on_top=True)
    else:
        yield Item("Teach my throw", "Five good throws", commands.StartTeaching())
    if state.player.reference:
        yield Item("Standard reference", "Now: your own", commands.UseStandardReference())


MODE = Mode(
    "Coach throws",
    "throws",
    lambda loader: Coach(loader.reference(), loader.size, loader.model("coach")),
    _home,
    _lines,
    _notice,
    _menu,
)
