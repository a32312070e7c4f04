"""Exercises: names and counts each set, and guides the day's plan."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PIL.Image import Image

import models
from device import commands
from device.modes.drill import GAUGE_STEP_DEG
from device.modes.mode import Mode
from device.state import State
from device.store.plans.plan import exercises_of
from device.ui.canvas import Canvas
from device.ui.menu import Item
from device.ui.notices import FAULT_BEEPS, GOOD_BEEPS, WARNING_BEEPS, Notice, View
from device.ui.screens import message, progress
from device.wording import movement, plural
from models.events import Event, SetEvent
from models.rehab.goals import full_reps
from models.rehab.names import OTHER
from models.rehab.thresholds import TARGET_SLACK_DEG
from models.samples import Record

FAULT_WORDS = {
    "range": "Not far enough",
    "hold": "Hold too short",
    "ceiling": "Too far",
    "fast": "Too fast",
    "lean": "Trunk leaned",
}
PAIN_HINT = "SELECT to rate pain"
HELD_BEEPS, SET_BEEPS = (0.08, 0.08), (0.08, 0.08, 0.08)


def waiting(exercise: str | None, reps: int, done: int, due: int, warning: str = "") -> Image:
    if not due:
        return (
            Canvas()
            .header("Exercises")
            .large("Ready")
            .footer(warning or "Start any exercise")
            .image
        )
    canvas = Canvas().header("Sets today", f"{done}/{due}")
    if exercise is None:
        return canvas.large("All done").footer(warning).image
    return canvas.large(movement(exercise)).footer(warning or f"Next: {reps} reps").image


def counting(exercise: str, reps: int, wanted: int | None) -> Image:
    canvas = Canvas().header(movement(exercise))
    return (
        canvas.large(f"{reps} of {wanted}").bar(reps / wanted)
        if wanted
        else canvas.large(str(reps))
    ).image


def gauge(exercise: str, count: str, words: str, share: float) -> Image:
    return Canvas().header(movement(exercise), count).large(words).bar(share).image


def set_done(done: SetEvent) -> Image:
    full, note = (
        full_reps(done),
        f"{done.get('peak_deg', done['range_deg'])}°, {done['tempo_s']:.1f} s each",
    )
    if faults := _faults(done):
        note = FAULT_WORDS[faults.most_common(1)[0][0]]
    large = (
        plural(full, "rep") if full == done["reps"] else f"{full} full, {done['reps'] - full} short"
    )
    footer = "Not a known exercise" if done["kind"] == OTHER else note
    return Canvas().header(movement(done["kind"])).large(large).footer(footer).image


def week_text(figures: Record) -> str:
    """One exercise's week."""
    parts = [
        f"{'range' if 'joint' in figures else 'forearm range'} {figures['range_deg']} deg",
        f"held {figures['hold_s']:g} s" if figures.get("hold_s", 0) >= 1 else "",
        f"{figures['short_reps']} short" if figures.get("short_reps") else "",
        f"worst pain {figures['worst_pain']}" if "worst_pain" in figures else "",
    ]
    return ", ".join(filter(None, parts))


def _faults(done: SetEvent) -> Counter[str]:
    return Counter(fault for rep in done.get("repetitions", ()) for fault in rep.get("faults", ()))


class Cue(NamedTuple):
    """What to do at this moment of a prescribed set."""

    words: str
    share: float
    beeps_s: Sequence[float] = ()


def cue(analysis: "models.Exercises") -> Cue | None:
    if not ((now := analysis.gauge) and (aim := analysis.aim)):
        return None
    goal, so_far = aim.goal, analysis.so_far
    reps = so_far["repetitions"] if so_far and so_far["kind"] == aim.kind else []
    if not now.is_out:
        if not reps:
            return None
        if faults := reps[-1].get("faults"):
            return Cue(FAULT_WORDS[faults[0]], 0.0, FAULT_BEEPS)
        is_full = so_far and full_reps(so_far) >= aim.reps
        return (
            Cue("Set done", 1.0, SET_BEEPS)
            if is_full
            else Cue("Again", 0.0, () if goal.target_deg else GOOD_BEEPS)
        )
    if 0 < goal.ceiling_deg < now.deg:
        return Cue("Too far", 1.0, WARNING_BEEPS)
    if now.held_s > 0 and goal.hold_s:
        left_s = math.ceil(goal.hold_s - now.held_s)
        return (
            Cue(f"Hold {left_s}", now.held_s / goal.hold_s, GOOD_BEEPS)
            if left_s > 0
            else Cue("And back", 1.0, HELD_BEEPS)
        )
    is_there = 0 < goal.target_deg <= now.deg + TARGET_SLACK_DEG and not goal.hold_s
    deg = GAUGE_STEP_DEG * round(now.deg / GAUGE_STEP_DEG)
    words = f"{deg}° of {goal.target_deg:g}°" if goal.target_deg else f"{deg}°"
    return Cue(words, deg / (goal.target_deg or 180), GOOD_BEEPS if is_there else ())


def rest_left_s(state: State) -> int:
    return math.ceil(max(state.plan.rest_until_s - state.now.uptime_s, 0)) if state.plan.next else 0


def _beeps(state: State) -> Sequence[float]:
    if not isinstance(state.analysis, models.Exercises):
        return ()
    if now := cue(state.analysis):
        return now.beeps_s
    return HELD_BEEPS if rest_left_s(state) == 1 else ()


def _home(state: State) -> View:
    if lesson := state.teaching:
        header, share = f"Teaching: {plural(lesson.done, 'rep')}", min(lesson.done / lesson.of, 1.0)
        return progress, header, "Do one set" if share < 1 else "Now rest", share
    analysis, plan = state.analysis, state.plan
    assert isinstance(analysis, models.Exercises)
    aim, so_far, (kind, reps) = analysis.aim, analysis.so_far, analysis.live or ("", 0)
    if aim and (kind == aim.kind if so_far else plan.next) and (now := cue(analysis)):
        count = f"{full_reps(so_far) if so_far else 0}/{aim.reps}"
        return gauge, aim.kind, count, now.words, round(now.share, 1)
    if reps:
        return counting, kind, reps, aim.reps if aim and aim.kind == kind else None
    if (left_s := rest_left_s(state)) > 0:
        return (
            message,
            "Sets today",
            f"Rest {left_s} s",
            PAIN_HINT * bool(plan.unrated),
            f"{plan.done}/{plan.due}",
        )
    exercise, reps = (plan.next.exercise, plan.next.reps) if plan.next else (None, 0)
    hint = PAIN_HINT if plan.unrated and not plan.next else ""
    return waiting, exercise, reps, plan.done, plan.due, state.urgent_problem or hint


def _lines(event: Event, number: int) -> list[str] | None:
    if event["type"] == "taught_exercise":
        like = movement(event.get("like", "")).lower()
        mixed_up = [f"It looks like {like}. Teach that too, or the two may be mixed up."]
        return [f"{movement(event['kind'])} learned", *(mixed_up if like else [])]
    if event["type"] == "pain":
        return [f"Pain {event['score']} of 10 after {movement(event['kind']).lower()}"]
    if event["type"] != "set":
        return None
    reach = f"Forearm range {event['range_deg']} deg"
    if "joint" in event:
        reach = f"{movement(event['joint'])} {event['peak_deg']} deg"
        reach += f", held {event['hold_s']:.1f} s" if event["hold_s"] >= 1 else ""
    lines = [
        f"{movement(event['kind'])}: {plural(event['reps'], 'rep')}",
        f"{reach}, {event['tempo_s']:.1f} s each",
    ]
    lines += [
        f"{FAULT_WORDS[fault]}: {plural(count, 'rep')}" for fault, count in _faults(event).items()
    ]
    return [*lines, "Not counted toward the plan"] if event["kind"] == OTHER else lines


def _notice(event: Event, state: State) -> Notice | None:
    if event["type"] == "taught_exercise":
        if like := event.get("like"):
            return Notice((message, "Learned, but it is like", movement(like), "Teach that too"))
        return Notice((message, "Teaching", "Learned", movement(event["kind"])))
    if event["type"] == "pain":
        return Notice((message, "Saved", f"Pain {event['score']} of 10", ""), shown="now")
    if event["type"] != "set":
        return None
    if event["kind"] == OTHER or not full_reps(
        event
    ):  # the beeps would tell the player that it counted
        return Notice((set_done, event), (), "now")
    return Notice((set_done, event), GOOD_BEEPS, "now")


def _menu(state: State) -> Iterator[Item]:
    if state.player.mode == "rehab" and not state.teaching:
        if kind := state.plan.unrated:
            scores = [
                Item(f"Pain {n}", "0 none, 10 worst", commands.GivePain(n)) for n in range(11)
            ]
            yield Item("Rate pain", movement(kind), items=scores, on_top=True)
        # A plan may prescribe one that is still to be taught.
        planned = (each.exercise for each in state.plan.plan)
        kinds = dict.fromkeys([*exercises_of(state.player), *planned])
        lessons = [Item(movement(kind), "", commands.TeachExercise(kind)) for kind in kinds]
        yield Item("Teach an exercise", "From one set", items=[Item("Go back"), *lessons])
        if "rehab" in state.player.taught_models:
            taught = state.player.taught_exercises
            each = [Item(movement(k), "Forget it", commands.ForgetExercise(k)) for k in taught]
            forget = [Item("Go back"), Item("Forget them", "", commands.UseStandardExercises())]
            yield Item("Standard exercises", "Now: your own", items=forget + each)


MODE = Mode(
    "Exercises",
    "sets",
    lambda loader: models.Exercises(loader.model("rehab")),
    _home,
    _lines,
    _notice,
    _menu,
    beeps=_beeps,
)
