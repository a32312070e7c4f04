"""Return to throwing: where the player is in their programme, and its questions."""

import math
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from device import commands
from device.modes import count
from device.modes.mode import Mode
from device.state import State
from device.store.plans.programme import SORENESS, Programme
from device.ui import screens
from device.ui.menu import Item
from device.ui.notices import FAULT_BEEPS, GOOD_BEEPS, WARNING_BEEPS, Notice, View
from models.events import Event

_BEEPS = {"too_hard": FAULT_BEEPS, "not_now": WARNING_BEEPS, "too_soon": WARNING_BEEPS}


class Stand(NamedTuple):
    """What the screen and the page both say."""

    header: str
    title: str
    detail: str
    choices: dict[str, str]  # by the word that answers


def stand(programme: Programme, state: State) -> Stand:
    today, step = state.today_date.isoformat(), programme.step
    stage, header = programme.stage_on(today), f"Step {programme.at + 1}: {step.distance_ft} ft"
    choices = {word: SORENESS[word] for word in programme.answers(today)}
    rest_s = programme.rest_until_unix_s - state.now.unix_s
    if stage == "done":
        return Stand("Return to throw", "All steps done", "Ask your clinician", {})
    if stage == "offered":
        at = programme.offer[0]
        offers = {"accept": _offer_text(programme)} | (
            {"repeat": "Repeat the step"} if at > programme.at else {}
        )
        return Stand(header, offers["accept"], "SELECT to choose", offers)
    if stage == "after" or (stage == "next_day" and choices):
        return Stand(header, "Is the arm sore?", "SELECT to answer", choices)
    if not programme.may_throw(today):
        free = date.fromisoformat(programme.free_day)
        return Stand(header, "No more today", f"Next: {free:%a} {free.day} {free:%b}", {})
    done_sets, thrown = divmod(programme.thrown, step.throws)
    where = f"Set {done_sets + 1} of {step.sets}"
    if rest_s > 0:
        return Stand(header, f"Rest {math.ceil(rest_s / 60)} min", f"Then {where.lower()}", choices)
    return Stand(header, f"{thrown} of {step.throws}", where, choices)


def _offer_text(programme: Programme) -> str:
    at = programme.offer[0]
    if at == programme.at:
        return "Repeat the step"
    if at >= len(programme.steps):
        return "Finish"
    return f"{'On' if at > programme.at else 'Back'} to step {at + 1}"


def _home(state: State) -> View:
    if state.programme is None:
        return screens.message, "Return to throw", "No programme", "Enter one on the page"
    header, title, detail, _ = stand(state.programme, state)
    return screens.message, header, title, state.urgent_problem or detail


def _lines(event: Event, number: int) -> list[str] | None:
    return [event["title"], event["text"]] if event["type"] == "programme" else None


def _notice(event: Event, state: State) -> Notice | None:
    if event["type"] == "action" and state.player.mode == "return":
        return Notice(None)  # the home screen counts it
    if event["type"] != "programme" or event["code"] in ("sore", "step"):
        return None
    view = screens.message, f"Step {event['step']}", event["title"], ""
    return Notice(view, _BEEPS.get(event["code"], GOOD_BEEPS), "now")


def _menu(state: State) -> Iterator[Item]:
    if state.programme and (now := stand(state.programme, state)).choices:
        items = [
            Item(text, "", commands.AnswerProgramme(word)) for word, text in now.choices.items()
        ]
        is_under_way = state.programme.may_throw(state.today_date.isoformat())
        yield Item(
            "Stop for today" if is_under_way else now.title, items=items, on_top=not is_under_way
        )


MODE = Mode(
    "Return to throw", count.MODE.sought, count.MODE.analysis, _home, _lines, _notice, _menu
)
