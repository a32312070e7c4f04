"""A parent's summary of the last seven days, in plain sentences."""

from collections import Counter
from datetime import date, timedelta

from device.modes.coach import words
from device.store.history import digest_table
from device.store.history.database import Store
from device.store.players import Player
from device.store.team.availability import availability, days_needed
from device.store.team.rules import Rules
from device.store.workload.days import overview
from device.wording import day_text, plural

DAYS = 7
LEAST_FAULTS = 3  # fewer is no habit


def summary(
    store: Store, player: Player, rules: Rules, today: date, now_unix_s: float
) -> list[str]:
    days = overview(store, player, rules, today, DAYS)["days"]
    throws, serves = sum(day["throws"] for day in days), sum(day["serves"] for day in days)
    active = sum(bool(day["throws"] or day["serves"]) for day in days)
    made = " and ".join(plural(n, w) for n, w in ((throws, "throw"), (serves, "serve")) if n)
    lines = [f"{made} on {plural(active, 'day')}." if made else "Nothing was thrown."]
    for day in days:
        if pitches := day["game_pitches"]:
            is_over = day["limit"] and pitches > day["limit"]
            note = ", on a rest day" if day["resting"] else ", over the limit" if is_over else ""
            when = day_text(date.fromisoformat(day["day"]))
            lines.append(f"{pitches} game pitch{'es' * (pitches != 1)} on {when}{note}.")
    records = store.records(player, *days_needed(today))
    lines.append(availability(player, records, rules, today, now_unix_s)["reason"])
    return lines + _to_work_on(store, player, today)


def _to_work_on(store: Store, player: Player, today: date) -> list[str]:
    first = today - timedelta(DAYS - 1)
    faulty: Counter[str] = Counter()
    judged: Counter[str] = Counter()
    for digest in digest_table.read(store, player, first.isoformat(), today.isoformat()).values():
        faulty.update(digest.faulty)
        judged.update(digest.judged)
    for code, count in faulty.most_common(1):
        if count >= LEAST_FAULTS:
            name, cue = words.ADVICE[code]
            return [f"To work on: {cue}. ({name} in {count} of {judged[code]} throws.)"]
    return ["No fault kept coming back."] if judged.total() else []
