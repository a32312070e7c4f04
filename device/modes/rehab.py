"""Exercises: names each set, counts its repetitions, and follows the plan."""

from collections.abc import Iterator

from PIL.Image import Image

import models
from device import commands
from device.modes.mode import Mode
from device.state import State
from device.store.plans.plan import exercises_of
from device.ui.canvas import Canvas
from device.ui.menu import Item
from device.ui.notices import GOOD_BEEPS, Notice, View
from device.ui.screens import message, progress
from device.wording import movement, plural
from models.events import Event, SetEvent
from models.rehab.names import OTHER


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


def set_done(done: SetEvent) -> Image:
    figures = f"{done['range_deg']}°, {done['tempo_s']:.1f} s each"
    return (
        Canvas()
        .header(movement(done["kind"]))
        .large(plural(done["reps"], "rep"))
        .footer("Not a known exercise" if done["kind"] == OTHER else figures)
        .image
    )


def _home(state: State) -> View:
    if lesson := state.teaching:
        header, share = f"Teaching: {plural(lesson.done, 'rep')}", min(lesson.done / lesson.of, 1.0)
        return progress, header, "Do one set" if share < 1 else "Now rest", share
    assert isinstance(state.analysis, models.Exercises)
    plan, (kind, reps) = state.plan, state.analysis.live or ("", 0)
    if reps:
        return counting, kind, reps, plan.reps_for(kind)
    exercise, reps = (plan.next.exercise, plan.next.reps) if plan.next else (None, 0)
    return waiting, exercise, reps, plan.done, plan.due, state.urgent_problem


def _lines(event: Event, number: int) -> list[str] | None:
    if event["type"] == "taught_exercise":
        like = movement(event.get("like", "")).lower()
        mixed_up = [f"It looks like {like}. Teach that too, or the two may be mixed up."]
        return [f"{movement(event['kind'])} learned", *(mixed_up if like else [])]
    if event["type"] != "set":
        return None
    figures = f"Range {event['range_deg']} deg, {event['tempo_s']:.1f} s each"
    lines = [f"{movement(event['kind'])}: {plural(event['reps'], 'rep')}", figures]
    return [*lines, "Not counted toward the plan"] if event["kind"] == OTHER else lines


def _notice(event: Event, state: State) -> Notice | None:
    if event["type"] == "taught_exercise":
        if like := event.get("like"):
            return Notice((message, "Learned, but it is like", movement(like), "Teach that too"))
        return Notice((message, "Teaching", "Learned", movement(event["kind"])))
    if event["type"] != "set":
        return None
    if event["kind"] == OTHER:  # the beeps would tell the player that it counted
        return Notice((set_done, event), (), "now")
    return Notice((set_done, event), GOOD_BEEPS, "now")


def _menu(state: State) -> Iterator[Item]:
    if state.player.mode == "rehab" and not state.teaching:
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
)
