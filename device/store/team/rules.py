"""A league's rules, and what they make of a player's outings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from device.store.players import Player
from device.store.team.outings import Outing
from device.wording import day_text, plural
from models.counting import thresholds as th
from models.counting import workload
from models.counting.workload import AgeLimit

LOOK_BACK_DAYS = 10  # beyond the longest rest and the longest run of days that the settings take
Outings = Mapping[date, Outing]


class Rest(NamedTuple):
    until: date  # its last day
    why: str


@dataclass(frozen=True)
class Rules:
    table: Sequence[AgeLimit]
    count_all_throws: bool = False
    most_days_running: int = 2  # 0 for no such rule
    most_games_a_day: int = 1
    finish_the_batter: bool = True
    warn_before_rest: int = 3  # pitches

    def pitches(self, outing: Outing) -> int:
        """What is held against the limit."""
        return outing.throws if self.count_all_throws else outing.pitches

    def limit_now(self, player: Player, day: date) -> AgeLimit | None:
        return workload.limit_for(player.age_at(day), self.table)

    def limit(self, player: Player, day: date, outing: Outing) -> AgeLimit | None:
        """The one that the day's pitches were thrown under."""
        basis = outing.basis if self.pitches(outing) else {}
        if "rule" in basis:
            return AgeLimit(basis.get("age", 0), basis["rule"][0], tuple(basis["rule"][1:]))
        return workload.limit_for(basis.get("age", player.age_at(day)), self.table)

    def charged(self, outing: Outing) -> int:
        """What rest goes by: up to the first pitch to the last batter, if that is known."""
        pitches = self.pitches(outing)
        if not (self.finish_the_batter and outing.pitched):
            return pitches
        to_batter = min(outing.pitched[-1].to_batter, outing.pitched[-1].pitches)
        return pitches - to_batter + 1 if 0 < to_batter <= th.LONGEST_AT_BAT else pitches

    def rest(
        self, player: Player, outings: Outings, day: date, cautious: bool = False
    ) -> Rest | None:
        """What the days before call for, if this one falls within it.

        A player with no age has no limits, unless `cautious` gives them the longest rest of any.
        """
        rests, days_running = [], 0
        for back in range(1, LOOK_BACK_DAYS + 1):
            then = day - timedelta(back)
            if then not in outings or not (pitches := self.pitches(outings[then])):
                continue
            limit = self.limit(player, then, outings[then])
            limits = [limit] if limit else self.table if cautious and not player.has_age else []
            if not limits:
                continue
            days_running += days_running == back - 1
            due = max(each.rest_days(self.charged(outings[then])) for each in limits)
            if due >= back:
                why = f"{pitches} pitches on {day_text(then)} call for {plural(due, 'rest day')}"
                rests.append(Rest(then + timedelta(due), why))
        if 0 < self.most_days_running <= days_running:
            rests.append(Rest(day, f"Pitched {plural(days_running, 'day')} in a row"))
        return max(rests, key=lambda each: each.until, default=None)

    def next_free(
        self, player: Player, outings: Outings, day: date, cautious: bool = False
    ) -> date:
        """The first day after this one that is no rest day."""
        so_far = {when: outing for when, outing in outings.items() if when <= day}
        day += timedelta(1)
        while rest := self.rest(player, so_far, day, cautious):
            day = rest.until + timedelta(1)
        return day
