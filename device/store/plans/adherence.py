"""Sets done against sets prescribed, by day and by week."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from statistics import median
from typing import Any

from device.store.history.database import Store
from device.store.plans.plan import Prescription, plans_by_day
from device.store.players import Player
from device.store.rows import local_day
from models.events import SetEvent
from models.rehab.goals import Goal, full_reps
from models.rehab.names import OTHER
from models.samples import Record

COUNTING_SLACK_REPS = 1  # the count is good to about one, and the doubt goes to the player
Plans = Sequence[tuple[date, Sequence[Prescription]]]  # each with its first day


def sets_done(prescription: Prescription, sets: Iterable[SetEvent]) -> float:
    """Of one day. A short set counts in part, and extra ones make up for no other day."""
    done = 0.0
    for each in sets:
        if each["kind"] == prescription.exercise:
            # What was asked at the time holds, though the plan is stepped up later that day.
            goal = Goal() if "asked_reps" in each else prescription
            full = min(prescription.reps, each.get("asked_reps", prescription.reps))
            reps = goal.counted(each["reps"], each.get("repetitions", ()))
            slack = COUNTING_SLACK_REPS if reps == each["reps"] else 0
            done += 1.0 if reps >= full - slack else reps / full
    return min(done, prescription.sets)


def by_week(
    store: Store, player: Player, plan: Sequence[Prescription], today: date, weeks: int
) -> list[Record]:
    """From Monday to Sunday. A set on another day of its week counts; days to come are not due."""
    first = today - timedelta(today.weekday() + 7 * (weeks - 1))
    (_, earliest), *later = plans_by_day(player, plan, max(today, date.today()))
    # With no start given, the first plan began with the first set of a known exercise.
    began = _first_named_day(store, player, today)
    earliest = [replace(each, start=began) if each.start == date.min else each for each in earliest]
    plans = [(date.min, earliest), *later]
    days = [first + timedelta(number) for number in range((today - first).days + 1)]
    found = (_week(store, player, plans, days[n : n + 7]) for n in range(0, len(days), 7))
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


def _week(store: Store, player: Player, plans: Plans, days: list[date]) -> Record:
    span = days[0].isoformat(), days[-1].isoformat()
    sets: dict[date, list[SetEvent]] = {day: [] for day in days}
    pains = []
    for entry in store.entries(0, player, ["set", "pain"], *span):
        if entry.body["type"] == "set":
            sets[date.fromisoformat(local_day(entry.stamp))].append(entry.body)
        elif entry.body["type"] == "pain":
            pains.append(entry.body)
    held = {day: [rows for since, rows in plans if since <= day][-1] for day in days}
    prescribed = [(day, row) for day in days for row in held[day] if day >= row.start]
    every = [each for day in days for each in sets[day]]
    exercises = {}
    for kind in dict.fromkeys([*(r.exercise for _, r in prescribed), *(s["kind"] for s in every)]):
        rows = [(day, row) for day, row in prescribed if row.exercise == kind]
        its_due = sum(row.sets * row.is_due(day) for day, row in rows)
        its_done = min(sum(sets_done(row, sets[day]) for day, row in rows), float(its_due))
        figures = _figures([s for s in every if s["kind"] == kind])
        if scores := [pain["score"] for pain in pains if pain["kind"] == kind]:
            figures["worst_pain"] = max(scores)
        if its_due or figures["sets"]:
            exercises[kind] = {"due": its_due, "done": round(float(its_done), 1)} | figures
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


def _figures(sets: list[SetEvent]) -> Record:
    """Of one exercise in one week. A joint's range and the forearm's are never mixed."""
    figures: Record = {"sets": len(sets)}
    if by_joint := [each for each in sets if "joint" in each]:
        figures |= {
            "joint": by_joint[-1]["joint"],
            "range_deg": round(median(each["peak_deg"] for each in by_joint)),
            "hold_s": round(median(each["hold_s"] for each in by_joint), 1),
            "short_reps": sum(each["reps"] - full_reps(each) for each in by_joint),
        }
    elif sets:
        figures["range_deg"] = round(median(each["range_deg"] for each in sets))
    return figures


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
