"""The modes. The menu, the phone and `analyze` all offer what is listed here."""

from device.modes import (
    all_day,
    coach,
    count,
    device_events,
    drill,
    fit_check,
    range_of_motion,
    rehab,
    returning,
    tasks,
    wear,
)
from device.state import State
from device.ui import screens
from device.ui.menu import Item, main_menu
from device.ui.navigation import Pages
from device.ui.notices import Notice, View
from models import Coach, Drill
from models.events import Event
from models.samples import ARM_SEGMENTS

MODES = {
    "coach": coach.MODE,
    "drill": drill.MODE,
    "count": count.MODE,
    "rehab": rehab.MODE,
    "tasks": tasks.MODE,
    "range": range_of_motion.MODE,
    "day": all_day.MODE,
    "return": returning.MODE,
}
_TEACHERS = {"throw": "coach", "exercise": "rehab", "counter": "count"}  # whose screen it has
_LINES = (
    *(mode.lines for mode in MODES.values()),
    fit_check.lines,
    wear.lines,
    device_events.lines,
)
_NOTICES = (
    *(mode.notice for mode in MODES.values()),
    fit_check.notice,
    wear.notice,
    device_events.notice,
)


def lines(event: Event, number: int = 0) -> list[str]:
    """An event as a title and its details, in plain ASCII for any Bluetooth terminal.

    `number` is for a throw that the device has not counted.
    """
    return next(filter(None, (say(event, number) for say in _LINES)), [event["type"]])


def notice(event: Event, state: State) -> Notice | None:
    """What the player sees and hears of an event. The mode in use has the first say."""
    shows = MODES[state.player.mode].notice, *_NOTICES
    return next(filter(None, (show(event, state) for show in shows)), None)


def _home(state: State) -> View:
    if lost := [state.problems[segment] for segment in ARM_SEGMENTS if segment in state.problems]:
        title = lost[0].title if len(lost) == 1 else "Sensors lost"
        return screens.message, "", title, "Check the wires", str(state.today["throws"])
    if check := state.table_check:
        return screens.message, check.pod, check.side, check.hint, str(check.of - check.done)
    if state.fit_check:
        return fit_check.prompt(state.fit_check)
    if state.teaching:  # it can begin in any mode
        return MODES[_TEACHERS[state.teaching.subject]].home(state)
    # A mode whose model is damaged falls back on the coach.
    coaching = isinstance(state.analysis, Coach) and not isinstance(state.analysis, Drill)
    return MODES["coach" if coaching else state.player.mode].home(state)


def _menu(state: State) -> list[Item]:
    labels = {name: mode.label for name, mode in MODES.items()}
    return main_menu(state, labels, [item for mode in MODES.values() for item in mode.menu(state)])


PAGES = Pages(_home, _menu, coach.verdict_view, lambda state: MODES[state.player.mode].beeps(state))
