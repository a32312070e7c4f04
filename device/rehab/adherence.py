"""Sets done against sets prescribed, by day and by week."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from statistics import median

from device.history.store import Store
from device.rehab.plan import Prescription
from models.samples import Event

COUNTING_SLACK_REPS = 1  # the count is good to about one, and the doubt goes to the player


def sets_done(prescription: Prescription, reps_of_sets: Iterable[int]) -> float:
    """Of one day. A short set counts in part, and extra ones make up for no other day."""
    full = prescription.reps
    shares = (1.0 if reps >= full - COUNTING_SLACK_REPS else reps / full for reps in reps_of_sets)
    return min(sum(shares), prescription.sets)


def next_up(
    plan: Sequence[Prescription], today: date, sets: Sequence[Event]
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
    store: Store, player: str, plan: Sequence[Prescription], today: date, weeks: int
) -> list[Event]:
    """From Monday to Sunday. A set on another day of its week counts; days to come are not due."""
    first = today - timedelta(today.weekday() + 7 * (weeks - 1))
    span = first.isoformat(), today.isoformat()
    sets: dict[tuple[date, str], list[tuple[int, float]]] = defaultdict(list)
    for day, kind, reps, range_deg in store.values(
        player, ["set"], ["kind", "reps", "range_deg"], *span
    ):
        sets[date.fromisoformat(day), kind].append((reps, range_deg))
    tasks = list(store.entries(0, player, ["task"], *span))
    bests = [
        (date.fromisoformat(d), k, deg)
        for d, k, deg in store.values(player, ["range"], ["kind", "deg"], *span)
    ]
    # With no start given, the plan began with the first set.
    began = date.fromisoformat(store.first_dated_day(player, ["set"]) or span[1])
    result = []
    for monday in (first + timedelta(7 * week) for week in range(weeks)):
        days = [day for back in range(7) if (day := monday + timedelta(back)) <= today]
        exercises = {}
        for kind in dict.fromkeys(
            [*(p.exercise for p in plan), *(k for d, k in sets if d in days)]
        ):
            each = [sets.get((day, kind), []) for day in days]
            due = done = 0.0
            if prescribed := next((p for p in plan if p.exercise == kind), None):
                since = began if prescribed.start == date.min else prescribed.start
                due = prescribed.sets * sum(prescribed.is_due(day) and day >= since for day in days)
                done = min(
                    sum(sets_done(prescribed, (reps for reps, _ in day)) for day in each), due
                )
            ranges = [range_deg for day in each for _, range_deg in day]
            if due or ranges:
                exercises[kind] = {"due": int(due), "done": round(done, 1), "sets": len(ranges)}
                exercises[kind] |= {"range_deg": round(median(ranges))} if ranges else {}
        due, done = (
            sum(exercise[key] for exercise in exercises.values()) for key in ("due", "done")
        )
        its_tasks = [e.event() for e in tasks if date.fromisoformat(e.event()["time"][:10]) in days]
        best_deg = {
            k: deg for _, k, deg in sorted((b for b in bests if b[0] in days), key=lambda b: b[2])
        }
        if exercises or its_tasks or best_deg:
            percent = round(100 * done / due) if due else None
            result.append(
                {
                    "week": monday.isoformat(),
                    "percent": percent,
                    "exercises": exercises,
                    "tasks": _usual(its_tasks),
                    "best_range_deg": best_deg,
                }
            )
    return result


def _usual(tasks: list[Event]) -> Event:
    """For each kind, the median of each part's figures."""
    usual = {}
    for kind in dict.fromkeys(task["kind"] for task in tasks):
        parts = [task["parts"] for task in tasks if task["kind"] == kind]
        usual[kind] = {"count": len(parts)} | {
            name: {key: round(median(p[name][key] for p in parts), 2) for key in figures}
            for name, figures in parts[0].items()
        }
    return usual
