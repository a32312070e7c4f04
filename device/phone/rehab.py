"""The commands for the wearer's rehab plan, and for their return-to-throw programme."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TypeVar

from device import commands
from device.modes.returning import stand
from device.phone.services import Services
from device.phone.values import whole_number
from device.phone.viewer import Viewer
from device.store.plans import plan as plans
from device.store.plans.days import WEEKDAYS, weekdays
from device.store.plans.plan import HOW, HOW_WORDS, REPS, SETS, Prescription
from device.store.plans.plan_file import read_plan
from device.store.plans.programme import ALLOWED, MOST_STEPS, SORENESS, Step
from device.store.plans.programme_file import EXAMPLES, read_example, read_steps
from device.wording import movement
from models.rehab.goals import MOVEMENTS
from models.rehab.names import exercise_kind
from models.samples import InputError, Record

T = TypeVar("T")
PLAN_FORM = (
    "plan [set EXERCISE SETS REPS DAYS [target|ceiling|hold|tempo|rest|like=VALUE]..."
    "|remove EXERCISE|load]"
)
PROGRAMME_FORM = (
    "programme [example adult|youth|load|set N FEET THROWS ...|remove N|step N|answer WORD|end]"
)
MOST_EXERCISES = 40


def plan(services: Services, viewer: Viewer, text: str) -> Record:
    player = viewer.player("")
    rows = {row.exercise: row for row in plans.plan_for(player, services.plan)}
    known, today = plans.exercises_of(player), viewer.state().today_date
    ignored: list[str] = []
    match text.lower().split():
        case []:
            pass
        case ["set", name, sets, reps, *more]:
            how = dict(word.split("=", 1) for word in more if "=" in word)
            if not how.keys() <= HOW_WORDS.keys():
                raise InputError(f"the form is {PLAN_FORM}")
            counts: Record = {
                "sets": whole_number(sets, SETS, "sets"),
                "reps": whole_number(reps, REPS, "reps"),
            }
            days = weekdays(" ".join(word for word in more if "=" not in word) or "daily")
            # A new row is due from today, and no earlier week is held against it.
            old = rows.get(kind := exercise_kind(name), Prescription(kind, 1, 1, days, start=today))
            rows[kind] = replace(old, weekdays=days, **counts | plans.read_how(how.items()))
            if kind not in known and not rows[kind].movement:
                raise InputError(f"the exercise must be one of {', '.join(known)}, or be described")
        case ["remove", exercise]:
            if not rows.pop(exercise, None):
                raise InputError("that exercise is not in the plan")
        case ["load"]:
            read = _uploaded(
                viewer, lambda path: read_plan(path, known, player.name, ignored.append)
            )
            rows = {row.exercise: row for row in plans.plan_for(replace(player, plan=None), read)}
            if not rows:
                raise InputError(f"the file has no row for {player.name}")
        case _:
            raise InputError(f"the form is {PLAN_FORM}")
    if text:
        if len(rows) > MOST_EXERCISES:
            raise InputError(f"a plan may have {MOST_EXERCISES} exercises")
        services.obey(commands.SetPlan(tuple(rows.values())))
    return {
        "type": "plan",
        "player": player.name,
        "plan": [_listed(row, today) for row in rows.values()],
        "exercises": [{"kind": k, "name": movement(k)} for k in dict.fromkeys([*known, *rows])],
        "ignored": ignored,
        "movements": [[name, its.words] for name, its in MOVEMENTS.items()],
    }


def _listed(row: Prescription, today: date) -> Record:
    days = [WEEKDAYS[day][:3] for day in sorted(row.weekdays)]
    listed = {"exercise": row.exercise, "sets": row.sets, "reps": row.reps, "days": days}
    return (
        listed
        | {key: getattr(row, key) for key in HOW if getattr(row, key)}
        | {"text": row.how_text + (f", from {row.start}" if row.start > today else "")}
    )


def programme(services: Services, viewer: Viewer, text: str) -> Record:
    if text:
        services.obey(_change(viewer, text.lower().split()))
    state = viewer.state()
    reply = {"type": "programme_steps", "player": state.player.name}
    if (its := state.programme) is None:
        return reply | {"steps": []}
    notes = {
        "This is an example, for a clinician to adapt.": its.is_example,
        "No hard throw from before the programme is on record, so effort cannot be checked.": (
            not its.hard_dps and any(step.effort_percent for step in its.steps)
        ),
    }
    return reply | {
        "steps": [step._asdict() | {"text": step.text} for step in its.steps],
        "step": its.at + 1,
        "notes": [note for note, is_so in notes.items() if is_so],
        "now": stand(its, state)._asdict(),
    }


def _change(viewer: Viewer, words: list[str]) -> commands.ProgrammeCommand:
    steps = list(its.steps) if (its := viewer.state().programme) else []
    now_at = its.at if its else 0

    def whole(new: tuple[Step, ...], is_example: bool = False) -> commands.SetProgramme:
        """The player keeps their place only if the way there is the same."""
        is_same = new[: now_at + 1] == tuple(steps[: now_at + 1])
        return commands.SetProgramme(new, is_example, now_at if is_same else None)

    def place(word: str, spare: int = 0) -> int:
        if not steps and not spare:
            raise InputError("this player has no programme")
        return whole_number(word, range(1, min(len(steps) + spare, MOST_STEPS) + 1), "a step") - 1

    match words:
        case ["example", name] if name in EXAMPLES:
            return whole(read_example(name), is_example=True)
        case ["load"]:
            return whole(_uploaded(viewer, read_steps))
        case ["set", number, *figures] if 2 <= len(figures) <= len(ALLOWED):
            at, given = place(number, 1), zip(figures, ALLOWED.items(), strict=False)
            steps[at : at + 1] = [Step(*(whole_number(word, r, name) for word, (name, r) in given))]
        case ["remove", number]:
            if (at := place(number)) == now_at and len(steps) > 1:
                raise InputError("the player is at that step; go to another one first")
            del steps[at]
            now_at -= at < now_at
        case ["step", number]:
            return commands.GoToStep(place(number) + 1)
        case ["answer", word] if word in (*SORENESS, "accept", "repeat"):
            return commands.AnswerProgramme(word)
        case ["end"]:
            steps = []
        case _:
            raise InputError(f"the form is {PROGRAMME_FORM}")
    return commands.SetProgramme(tuple(steps), at=now_at)


def _uploaded(viewer: Viewer, read: Callable[[Path], T]) -> T:
    path = viewer.upload.small_file()
    try:
        return read(path)
    except InputError as error:
        raise InputError(str(error).replace(str(path), "the file")) from None
    finally:
        viewer.upload.close()
