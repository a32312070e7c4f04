"""What the report on a player's history shows."""

import json
from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Any

from device.modes import wear
from device.modes.coach.faults import recurring, to_work_on
from device.report import day_charts
from device.store.history.database import Store
from device.store.history.digest import COUNTED, STATUS_KEYS
from device.store.plans.adherence import by_week
from device.store.plans.plan import Prescription, plan_for
from device.store.players import Player
from device.store.rows import local_day
from device.store.team.rules import Rules
from device.store.workload.days import overview
from models.events import SummaryEvent
from models.throwing.faults import FaultTally

LISTED_PRACTICES = 8  # the latest; more would not fit the page


def gather(
    store: Store,
    player: Player,
    rules: Rules,
    plan: Sequence[Prescription],
    first: date,
    last: date,
) -> dict[str, Any] | None:
    """None if the player has nothing in those days."""
    span = first.isoformat(), last.isoformat()
    load = overview(store, player, rules, last, (last - first).days + 1)
    active = [day for day in load["days"] if day["throws"] or day["serves"]]
    faults = FaultTally()
    for _, codes, *statuses in store.values(player, ["throw"], ["faults", *STATUS_KEYS], *span):
        faults.add(json.loads(codes), statuses)
    weeks = by_week(
        store,
        player,
        plan_for(player, plan),
        last,
        (last - first).days // 7 + 1 + (first.weekday() > last.weekday()),
    )
    planned = [week for week in weeks if week["percent"] is not None]
    tested = [week for week in weeks if week["best_range_deg"]]
    worn = max((day for day, _ in store.values(player, ["exposure"], ["t"], *span)), default=None)
    if not (active or weeks or worn):
        return None
    entries = store.entries(0, player, ["exposure"], worn, worn) if worn else ()
    exposures = [entry.body for entry in entries if entry.body["type"] == "exposure"]
    practices = _practices(store, player, *span)
    recurrent = recurring(faults)
    wear_news = store.values(player, ["wear"], ["problems"], *span)
    return {
        "player": player,
        "load": load,
        "active": active,
        "load_chart": active and day_charts.load(load["days"]),
        "over_limit": [d["day"] for d in active if d["limit"] and d["toward_limit"] > d["limit"]],
        "unrested": [day["day"] for day in active if day["resting"] and day["toward_limit"]],
        "undated": store.has_undated(player, [*COUNTED, "set"], *span),
        "misworn": Counter(wear.NAMES[c] for _, codes in wear_news for c in json.loads(codes)),
        "faults": recurrent,
        "work_on": to_work_on(recurrent, practices[-1][1] if practices else None),
        "practices": practices[-LISTED_PRACTICES:],
        "weeks": weeks,
        "adherence": planned and day_charts.adherence(planned),
        "ranges": tested and day_charts.ranges(tested),
        "worn": worn,
        "histograms": exposures and day_charts.histograms(exposures),
    }


def _practices(
    store: Store, player: Player, first_day: str, last_day: str
) -> list[tuple[str, SummaryEvent]]:
    """Each with the day of its last throw, since a power loss can put its summary days later."""
    practices, day = [], ""
    for entry in store.entries(0, player, ["throw", "summary"], first_day):
        if entry.body["type"] != "summary":
            day = local_day(entry.stamp)
        elif first_day <= day <= last_day:
            practices.append((day, entry.body))
    return practices
