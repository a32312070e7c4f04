"""The wearer's plan for today, and how far through it they are."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from device.store.journal import Journal
from device.store.plans.adherence import sets_done
from device.store.plans.plan import Prescription, as_shown, plan_for
from device.store.players import Player
from models.events import Event
from models.rehab.goals import Wanted


@dataclass(frozen=True)
class PlanProgress:
    plan: Sequence[Prescription] = ()
    next: Prescription | None = None
    done: int = 0  # sets
    due: int = 0
    wanted: Sequence[Wanted] = ()  # all of it, in the order in which it is to be done
    rest_until_s: float = -math.inf  # uptime
    unrated: str = ""  # the last set's exercise, until its pain is given


class TodaysPlan:
    def __init__(self, journal: Journal, plan: Sequence[Prescription]) -> None:
        self._journal, self._everyones = journal, plan
        self._opened: tuple[Player, str, int] | None = None
        self.progress = PlanProgress()

    def follow(self, player: Player, stored: Event | None = None) -> None:
        """Call it when the player or the date may have changed, and with each stored event."""
        opened = player, self._journal.today(), self._journal.revision
        if self._opened and (self._opened[0].id, self._opened[1]) != (player.id, opened[1]):
            self.progress = PlanProgress()
        if opened != self._opened or (stored and stored["type"] == "set"):
            self._opened = opened
            self._add_up(player, date.fromisoformat(opened[1]))
        if stored and stored["type"] == "set":
            rest_s = sum(row.rest_s for row in self.progress.plan if row.exercise == stored["kind"])
            until_s = self._journal.calendar.now().uptime_s + rest_s
            self.progress = replace(self.progress, rest_until_s=until_s, unrated=stored["kind"])
        elif stored and stored["type"] == "pain":
            self.progress = replace(self.progress, unrated="")

    def _add_up(self, player: Player, today: date) -> None:
        plan = plan_for(player, self._everyones)
        events = self._journal.since_day(player, ["set"], today.isoformat()) if plan else []
        sets = [event for event in events if event["type"] == "set"]
        done = {row: int(sets_done(row, sets)) for row in plan if row.is_due(today)}
        waiting = [row for row, count in done.items() if count < row.sets]
        ordered = dict.fromkeys([*waiting, *(row for row in plan if row.start <= today)])
        self.progress = replace(
            self.progress,
            plan=plan,
            next=next(iter(waiting), None),
            done=sum(done.values()),
            due=sum(row.sets for row in done),
            wanted=[Wanted(row.exercise, row.reps, as_shown(row, player)) for row in ordered],
        )
