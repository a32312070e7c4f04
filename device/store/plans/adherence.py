"""Sets done against sets prescribed, by day and by week."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from statistics import median
from typing import Any, NamedTuple

from device.store.history.database import Store
from device.store.plans.plan import Prescription
from device.store.players import Player
from models.events import SetEvent
from models.rehab.names import OTHER
from models.samples import Record

COUNTING_SLACK_REPS = 1  # the count is good to about one, and the doubt goes to the player


class _Set(NamedTuple):
    day: str
    kind: str
    reps: int
    range_deg: float


def sets_done(prescription: Prescription, reps_of_sets: Iterable[int]) -> float:
    """Of one day. A short set counts in part, and extra ones make up for no other day."""
    full = prescription.reps
    shares = (1.0 if reps >= full - COUNTING_SLACK_REPS else reps / full for reps in reps_of_sets)
    return min(sum(shares), prescription.sets)


def next_up(
    plan: Sequence[Prescription], today: date, sets: Sequence[SetEvent]
) -> tuple[Prescription | None, int, int]:
    """The first exercise still to do today, and the day's sets done and due."""
    due = [each for each in plan if each.is_due(today)]
    done = [
        int(sets_done(each, (s["reps"] for s in sets if s["kind"] == each.exercise)))
        for each in due
    ]
    waiting = (each for each, count in zip(due, done, strict=True) if count < each.sets)
    return next(waiting, None), sum(done), sum(each.sets for each in due)


def by_week(
    store: Store, player: Player, plan: Sequence[Prescription], today: date, weeks: int
) -> list[Record]:
    """From Monday to Sunday. A set on another day of its week counts; days to come are not due."""
    first = today - timedelta(today.weekday() + 7 * (weeks - 1))
    # With no start given, the plan began with the first set of a known exercise.
    began = _first_named_day(store, player, today)
    plan = [replace(each, start=began) if each.start == date.min else each for each in plan]
    days = [first + timedelta(number) for number in range((today - first).days + 1)]
    found = (_week(store, player, plan, days[n : n + 7]) for n in range(0, len(days), 7))
    return [week for week in found if week["exercises"] or week["tasks"] or week["best_range_deg"]]


def _first_named_day(store: Store, player: Player, today: date) -> date:
    """A week at a time, so that a long history is not read."""
    day = date.fromisoformat(store.first_dated_day(player, ["set"]) or today.isoformat())
    while day < today:
        span = day.isoformat(), (day + timedelta(6)).isoformat()
        if named := [
            d for d, kind in store.values(player, ["set"], ["kind"], *span) if kind != OTHER
        ]:
            return date.fromisoformat(min(named))
        day = min(day + timedelta(7), today)
    return day


def _week(store: Store, player: Player, plan: Sequence[Prescription], days: list[date]) -> Record:
    span = days[0].isoformat(), days[-1].isoformat()
    sets = [_Set(*row) for row in store.values(player, ["set"], _Set._fields[1:], *span)]
    prescribed = {each.exercise: each for each in plan}
    exercises = {}
    for kind in dict.fromkeys([*prescribed, *(each.kind for each in sets)]):
        exercise = _exercise(prescribed.get(kind), [s for s in sets if s.kind == kind], days)
        if exercise["due"] or exercise["sets"]:
            exercises[kind] = exercise
    due, done = (sum(each[key] for each in exercises.values()) for key in ("due", "done"))
    best_deg: dict[str, float] = {}
    for _, kind, deg in store.values(player, ["range"], ["kind", "deg"], *span):
        best_deg[kind] = max(deg, best_deg.get(kind, deg))
    return {
        "week": span[0],
        "percent": round(100 * done / due) if due else None,
        "exercises": exercises,
        "tasks": _usual([entry.event() for entry in store.entries(0, player, ["task"], *span)]),
        "best_range_deg": best_deg,
    }


def _exercise(prescribed: Prescription | None, sets: list[_Set], days: list[date]) -> Record:
    """One exercise in one week."""
    due, done = 0, 0.0
    if prescribed:
        due = prescribed.sets * sum(map(prescribed.is_due, days))
        for day in days:
            done += sets_done(prescribed, (s.reps for s in sets if s.day == day.isoformat()))
    result = {"due": due, "done": round(min(done, float(due)), 1), "sets": len(sets)}
    if sets:
        result["range_deg"] = round(median(each.range_deg for each in sets))
    return result


def _usual(tasks: Sequence[Mapping[str, Any]]) -> Record:
    """For each kind, the median of each part's figures."""
    usual = {}
    for kind in dict.fromkeys(task["kind"] for task in tasks):
        parts = [task["parts"] for task in tasks if task["kind"] == kind]
        usual[kind] = {"count": len(parts)} | {
            name: {key: round(median(p[name][key] for p in parts), 2) for key in figures}
            for name, figures in parts[0].items()
        }
    return usual
