"""The device as one phone may see it."""

from device.phone.services import Services
from device.phone.upload import Upload
from device.state import State
from device.store.plans.programme import Programme
from device.store.plans.today import TodaysPlan
from device.store.players import Player
from device.store.workload.today import Workload
from models.events import Event
from models.samples import InputError

NOBODY = Player("", id="nobody")


class Viewer:
    def __init__(self, services: Services, address: str) -> None:
        self._services, self.address = services, address
        self.rights = services.access.rights(address)
        self.upload = Upload(services)
        self._absent: tuple[Workload, TodaysPlan] | None = None

    @property
    def name(self) -> str:
        """The phone's, to say who made a correction."""
        phones = self._services.state().bluetooth.phones
        return next((each.name for each in phones if each.address == self.address), "a phone")

    def follow_rights(self) -> bool:
        """Whether they have just changed."""
        before, self.rights = self.rights, self._services.access.rights(self.address)
        return before != self.rights

    def follow_wearer(self) -> None:
        """What was worked out in their absence is out of date once its player wears it."""
        if self._absent and self.may_read(self._services.state().player.id):
            self._absent = None

    @property
    def only_player(self) -> Player | None:
        """A reader's. One who has been deleted has no name."""
        if (player_id := self.rights.player_id) is None:
            return None
        return self._services.journal.players.get(player_id, NOBODY)

    def may_read(self, player_id: str) -> bool:
        return self.rights.player_id in (None, player_id)

    def may_see(self, event: Event) -> bool:
        return self.may_read(event["player_id"])

    def player(self, name: str) -> Player:
        """The one of this name, or with none the one of the status."""
        player = self._services.journal.named(name) if name else self.state().player
        if player == NOBODY:
            raise InputError("the player whom this phone could read has been deleted")
        if not self.may_read(player.id if player else ""):
            raise InputError("this phone may read only one player")
        if player is None:
            raise InputError("no player has that name")
        return player

    def state(self) -> State:
        state, journal = self._services.state(), self._services.journal
        if (player := self.only_player) is None:
            return state
        if player.id == state.player.id:
            self._absent = None
            return state._replace(players=[state.player])
        workload, plan = self._absent = self._absent or (
            Workload(journal, self._services.rules, self._services.game),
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
            alerts=workload.alerts,
            recent_throws=workload.verdicts,
            faults_today=workload.faults,
            practice_throws=0,
            focus="",
            steadiness={},
            plan=plan.progress,
            programme=Programme.from_stored(player.programme) if player.programme else None,
            # That one is about what the wearer has taught.
            problems={part: each for part, each in state.problems.items() if part != "reference"},
        )
