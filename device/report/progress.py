"""A player's progress by week, as plain figures for the coach page to draw."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from statistics import fmean

import numpy as np

from device.modes.coach import words
from device.store.history.database import Store
from device.store.history.digest import Digest
from device.store.plans.adherence import by_week
from device.store.plans.plan import Prescription
from device.store.players import Player
from device.store.team.rules import Rules
from device.store.workload.days import overview, read_digests
from models.samples import Record
from models.throwing.faults import FAULT_BY_CODE, FAULTS

# Earlier pages and programs expect it. It is not good enough to act on, so ours leaves it out.
_ROUGH = {"layback": {"name": "Layback", "limit": None, "limit_is_most": None, "is_rough": True}}
_DAY_KEYS = ("day", "throws", "serves", "elbow_load_nm", "toward_limit", "limit", "resting")


def progress(
    store: Store,
    player: Player,
    rules: Rules,
    plan: Sequence[Prescription],
    limits_deg: Mapping[str, float],
    today: date,
    weeks: int,
) -> Record:
    """It reads a digest for each day that it shows, so the number of throws does not slow it."""
    mondays = [today - timedelta(today.weekday() + 7 * back) for back in reversed(range(weeks))]
    span_days = (today - mondays[0]).days + 1
    digests = read_digests(store, player, today, span_days)
    load = overview(store, player, rules, today, span_days, digests)
    most = {fault.angle: fault.when_over for fault in FAULTS}
    return {
        "type": "progress",
        "player": player.name,
        "player_id": player.id,
        "first": mondays[0].isoformat(),
        "last": today.isoformat(),
        "faults": {f.code: {"name": words.ADVICE[f.code].name, "angle": f.angle} for f in FAULTS},
        "angles": {
            angle: {"name": name, "limit": limits_deg.get(angle), "limit_is_most": most.get(angle)}
            for angle, name in words.ANGLE_NAMES.items()
        }
        | _ROUGH,
        "weeks": [week for monday in mondays if (week := _week(digests, monday))],
        "days": [
            {key: value for key, value in day.items() if key in _DAY_KEYS}
            for day in load["days"]
            if day["throws"] or day["serves"] or day["resting"]
        ],
        "rest_ahead": load["rest_ahead"],
        "trend": load["trend"],
        "rehab": [
            {key: week[key] for key in ("week", "percent", "exercises")}
            for week in by_week(store, player, plan, today, weeks)
            if week["exercises"]
        ],
    }


def _week(digests: Mapping[str, Digest], monday: date) -> Record | None:
    names = ((monday + timedelta(number)).isoformat() for number in range(7))
    days = [digests[name] for name in names if name in digests]
    if not (throws := sum(day.verdicts for day in days)):
        return None
    faults, angles_deg = {}, {}
    for code in FAULT_BY_CODE:
        if judged := sum(day.judged[code] for day in days):
            faults[code] = round(100 * sum(day.faulty[code] for day in days) / judged)
    for angle in (*words.ANGLE_NAMES, *_ROUGH):
        if len(values := np.concatenate([day.angles_deg[angle] for day in days])):
            middle = [(len(values) - 1) // 2, len(values) // 2]
            angles_deg[angle] = round(fmean(np.partition(values, middle)[middle].tolist()), 1)
    return {"week": monday.isoformat(), "throws": throws, "faults": faults, "angles": angles_deg}
