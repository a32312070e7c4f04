"""The device as one phone may see it."""

from device.phone.services import Services
from device.state import State
from device.store.plans.today import TodaysPlan
from device.store.players import Player, name_key
from device.store.workload.today import Workload
from models.events import Event
from models.samples import InputError


class Viewer:
    def __init__(self, services: Services, address: str) -> None:
        self._services, self.address = services, address
        self.rights = services.access.rights(address)
        self._absent: tuple[Workload, TodaysPlan] | None = None

    def follow_rights(self) -> bool:
        """Whether they have just changed."""
        before, self.rights = self.rights, self._services.access.rights(self.address)
        return before != self.rights

    def follow_wearer(self) -> None:
        """What was worked out in their absence is out of date once its player wears it."""
        if self._absent and self.may_read(self._services.state().player.name):
            self._absent = None

    def may_read(self, name: str) -> bool:
        return self.rights.player is None or name_key(name) == name_key(self.rights.player)

    def may_see(self, event: Event) -> bool:
        return self.may_read(event["player"])

    def player(self, name: str) -> Player:
        """The one of this name, or with none the one of the status."""
        if not name:
            return self.state().player
        if not self.may_read(name):
            raise InputError("this phone may read only one player")
        if (player := self._services.journal.players.get(name_key(name))) is None:
            raise InputError("no player has that name")
        return player

    def state(self) -> State:
        state, name = self._services.state(), self.rights.player
        if name is None:
            return state
        if self.may_read(state.player.name):
            self._absent = None
            return state._replace(players=[state.player])
        journal = self._services.journal
        player = journal.players.get(name_key(name), Player(name))
        workload, plan = self._absent = self._absent or (
            Workload(journal, self._services.rules),
            TodaysPlan(journal, self._services.plan),
        )
        workload.follow(player)
        plan.follow(player)
        return state._replace(
            player=player,
            arm=player.arm,
            players=[player],
            wearing=False,
            fit_check=None,
            teaching=None,
            today=workload.standing,
            game=workload.game,
            recent_throws=workload.verdicts,
            faults_today=workload.faults,
            practice_throws=0,
            focus="",
            steadiness={},
            plan=plan.progress,
            # That one is about what the wearer has taught.
            problems={part: each for part, each in state.problems.items() if part != "reference"},
        )
