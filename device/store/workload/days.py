"""Adds a player's stored throws and serves up by day."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import Literal, TypedDict

from device.store.history import digest_table
from device.store.history.database import Store
from device.store.history.digest import COUNTED, CountedSwing, Day, Digest
from device.store.players import Player
from device.store.team.outings import Outing, by_day
from device.store.team.rules import LOOK_BACK_DAYS, Outings, Rules
from device.wording import day_text
from models.counting import thresholds as th
from models.counting import workload

TREND_DAYS = th.ACUTE_DAYS + th.CHRONIC_DAYS


class Standing(TypedDict):
    """A day's counts, and where they leave the player."""

    throws: int
    hard_throws: int
    game_pitches: int
    serves: int
    load: float
    elbow_load_nm: int
    toward_limit: int
    limit: int | None
    rest_days: int
    resting: bool
    rest_until: str | None
    in_doubt: int
    rest_text: str  # today's pitches included


class DatedStanding(Standing):
    day: str


class Load(TypedDict):
    type: Literal["load"]
    player: str
    trend: str
    ratio: float | None
    days: list[DatedStanding]
    rest_ahead: list[str]


def standing(rules: Rules, player: Player, outings: Outings, sensed: Day, day: date) -> Standing:
    """`sensed` is what the events on this device add: effort, torque and serves."""
    outing = outings.get(day, Outing())
    limit, rest = rules.limit(player, day, outing), rules.rest(player, outings, day)
    last = rules.next_free(player, outings, day) - timedelta(1)
    return {
        "throws": outing.throws,
        "hard_throws": sensed.hard_throws,
        "game_pitches": outing.pitches,
        "serves": sensed.serves,
        "load": _load(sensed, outing),
        "elbow_load_nm": round(sensed.elbow_load_nm),
        "toward_limit": rules.pitches(outing),
        "limit": limit.daily_pitches if limit else None,
        "rest_days": limit.rest_days(rules.charged(outing)) if limit else 0,
        "resting": rest is not None,
        "rest_until": rest.until.isoformat() if rest else None,
        "in_doubt": outing.in_doubt,
        "rest_text": f"Rest up to and including {day_text(last)}" if rest or last > day else "",
    }


def _load(sensed: Day, outing: Outing) -> float:
    """A throw whose effort this device has not seen counts in full."""
    return round(max(sensed.load + outing.throws - sensed.throws, 0.0), 2)


def most_usual_throws(earlier: Iterable[Outing], limit: int | None) -> float:
    """A day with more is heavy. The cap keeps a habit of heavy days from hiding them."""
    least = limit or th.HEAVY_AGELESS_THROWS
    counts = sorted(day.throws for day in earlier if day.throws)
    usual = counts[len(counts) // 2] if len(counts) >= th.USUAL_LEAST_DAYS else 0
    return min(max(th.HEAVY_TIMES_USUAL * usual, least), th.HEAVY_MOST_LIMITS * least)


def fastest_swings(store: Store, player: Player, first: date, last: date) -> list[CountedSwing]:
    """Each day's fastest few, which are all that effort is rated by."""
    digests = digest_table.read(store, player, first.isoformat(), last.isoformat())
    return [
        CountedSwing(date.fromisoformat(day), kind, False, None, dps, sensor)
        for day, digest in digests.items()
        for kind, sensor, dps in digest.fastest
    ]


def _totals(digests: Mapping[str, Digest]) -> dict[date, Day]:
    return {date.fromisoformat(day): each.totals for day, each in digests.items() if each.fastest}


def read_digests(store: Store, player: Player, today: date, span_days: int) -> dict[str, Digest]:
    """Of the last days, and of the earlier ones that their rest and their trend depend on."""
    first = today - timedelta(max(span_days + th.ACUTE_DAYS, TREND_DAYS))
    return digest_table.read(store, player, first.isoformat(), today.isoformat())


def overview(
    store: Store,
    player: Player,
    rules: Rules,
    today: date,
    span_days: int,
    digests: Mapping[str, Digest] | None = None,
) -> Load:
    """Each of the last days, and the trend up to the last of them. `digests` spares a read."""
    days = _totals(digests or read_digests(store, player, today, span_days))
    since = today - timedelta(max(span_days + LOOK_BACK_DAYS, TREND_DAYS))
    outings = by_day(store.records(player, since.isoformat(), today.isoformat()))
    first = store.first_dated_day(player, COUNTED)
    load = {d: _load(days.get(d, Day()), outings.get(d, Outing())) for d in {*days, *outings}}
    trend = workload.trend(today, load, date.fromisoformat(first) if first else None)
    free_in_days = (rules.next_free(player, outings, today) - today).days
    listed = [today - timedelta(back) for back in reversed(range(span_days))]
    return {
        "type": "load",
        "player": player.name,
        "trend": trend.words,
        "ratio": trend.ratio,
        "days": [
            {"day": d.isoformat(), **standing(rules, player, outings, days.get(d, Day()), d)}
            for d in listed
        ],
        "rest_ahead": [(today + timedelta(n)).isoformat() for n in range(1, free_in_days)],
    }
