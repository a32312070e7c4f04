"""Adds a player's stored throws and serves up by day."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal, TypedDict

from device.store.history import digest_table
from device.store.history.database import Store
from device.store.history.digest import COUNTED, CountedSwing, Day, Digest
from device.store.players import Player
from models.counting import thresholds as th
from models.counting import workload
from models.counting.workload import AgeLimit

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


class DatedStanding(Standing):
    day: str


class Load(TypedDict):
    type: Literal["load"]
    player: str
    trend: str
    ratio: float | None
    days: list[DatedStanding]


@dataclass(frozen=True)
class Rules:
    table: Sequence[AgeLimit]
    count_all_throws: bool = False

    def pitches(self, day: Day) -> int:
        """What is held against the limit."""
        return day.throws if self.count_all_throws else day.game_pitches

    def standing(self, age: int | None, days: Mapping[date, Day], today: date) -> Standing:
        day, limit = days.get(today, Day()), workload.limit_for(age, self.table)
        until = self._rest_until(days, today, limit) if limit else None
        return {
            "throws": day.throws,
            "hard_throws": day.hard_throws,
            "game_pitches": day.game_pitches,
            "serves": day.serves,
            "load": day.load,
            "elbow_load_nm": round(day.elbow_load_nm),
            "toward_limit": self.pitches(day),
            "limit": limit.daily_pitches if limit else None,
            "rest_days": limit.rest_days(self.pitches(day)) if limit else 0,
            "resting": until is not None,
            "rest_until": until.isoformat() if until else None,
        }

    def _rest_until(self, days: Mapping[date, Day], today: date, limit: AgeLimit) -> date | None:
        """Only the longest rest reaches back, and the rule against three days running."""
        recent = (today - timedelta(back + 1) for back in range(max(len(limit.rest_from), 2)))
        pitches = {when: self.pitches(days[when]) for when in recent if when in days}
        return workload.rest_until(today, pitches, limit)


def most_usual_throws(earlier: Iterable[Day], limit: int | None) -> float:
    """A day with more is heavy. The cap keeps a habit of heavy days from hiding them."""
    least = limit or th.HEAVY_AGELESS_THROWS
    counts = sorted(day.throws for day in earlier if day.throws)
    usual = counts[len(counts) // 2] if len(counts) >= th.USUAL_LEAST_DAYS else 0
    return min(max(th.HEAVY_TIMES_USUAL * usual, least), th.HEAVY_MOST_LIMITS * least)


def read_past(
    store: Store, player: Player, first: date, last: date
) -> tuple[dict[date, Day], list[CountedSwing]]:
    """Each day's totals, and its fastest few swings, which are all that effort is rated by."""
    digests = digest_table.read(store, player, first.isoformat(), last.isoformat())
    return _totals(digests), [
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
    first = store.first_dated_day(player, COUNTED)
    load = {when: day.load for when, day in days.items()}
    trend = workload.trend(today, load, date.fromisoformat(first) if first else None)
    listed = [today - timedelta(back) for back in reversed(range(span_days))]
    return {
        "type": "load",
        "player": player.name,
        "trend": trend.words,
        "ratio": trend.ratio,
        "days": [{"day": d.isoformat(), **rules.standing(player.age, days, d)} for d in listed],
    }
