"""The wearer's plan for today, and how far through it they are."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from device.store.journal import Journal
from device.store.plans.adherence import next_up
from device.store.plans.plan import Prescription, plan_for
from device.store.players import Player
from models.events import (
    Event,
)


@dataclass(frozen=True)
class PlanProgress:
    plan: Sequence[Prescription] = ()
    next: Prescription | None = None
    done: int = 0  # sets
    due: int = 0

    def reps_for(self, exercise: str) -> int | None:
        return next((each.reps for each in self.plan if each.exercise == exercise), None)


class TodaysPlan:
    def __init__(self, journal: Journal, plan: Sequence[Prescription]) -> None:
        self._journal, self._everyones = journal, plan
        self._opened: tuple[Player, str, int] | None = None
        self.progress = PlanProgress()

    def follow(self, player: Player, stored: Event | None = None) -> None:
        """Call it when the player or the date may have changed, and with each stored event."""
        opened = player, self._journal.today(), self._journal.revision
        if opened != self._opened or (stored and stored["type"] == "set"):
            self._opened, plan = opened, plan_for(player, self._everyones)
            events = self._journal.since_day(player, ["set"], opened[1]) if plan else []
            sets = [event for event in events if event["type"] == "set"]
            self.progress = PlanProgress(plan, *next_up(plan, date.fromisoformat(opened[1]), sets))
