"""What each paired phone may do. A phone that is not on record is a coach's."""

import json
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Literal, NamedTuple

from device.store.history.upgrade import READERS_KEY
from device.store.journal import Journal

Role = Literal["owner", "coach", "reader"]
OWNER_KEY = "owner_phone"


class Rights(NamedTuple):
    role: Role
    player_id: str | None = None  # the only one whom a reader may read


@lru_cache(maxsize=1)  # it is asked for at every round
def _parsed(text: str) -> Mapping[str, str]:
    readers: dict[str, str] = json.loads(text)
    return readers


class Access:
    def __init__(self, journal: Journal) -> None:
        self._journal = journal

    @property
    def owner(self) -> str:
        return self._journal.state.get(OWNER_KEY, "")

    @property
    def limited(self) -> Collection[str]:
        """The readers' addresses."""
        return self._readers.keys()

    def rights(self, address: str) -> Rights:
        if address == self.owner:
            return Rights("owner")
        player_id = self._readers.get(address)
        return Rights("coach") if player_id is None else Rights("reader", player_id)

    def find_owner(self, paired: Collection[str], list_is_whole: bool = False) -> None:
        """BlueZ keeps no order of pairing, so the first phone is known by being the only one.

        Only a whole list shows that the owner has gone, as after `armcoach phones --forget`.
        """
        if len(paired) != 1 or "id" not in self._journal.state:  # or the history is shut
            return
        (address,) = paired
        if (list_is_whole or not self.owner) and self.rights(address).role == "coach":
            self.make_owner(address)

    def make_owner(self, address: str) -> None:
        self.limit(address, None)
        self._journal.remember(OWNER_KEY, address)

    def limit(self, address: str, player_id: str | None) -> None:
        """None lifts the limit."""
        readers = {a: its for a, its in self._readers.items() if a != address}
        self._keep(readers if player_id is None else readers | {address: player_id})

    def forget(self, address: str) -> None:
        """A reader stays one, or it could do everything until its link has dropped."""
        if address == self.owner:
            self._journal.remember(OWNER_KEY, "")

    @property
    def _readers(self) -> Mapping[str, str]:
        return _parsed(self._journal.state.get(READERS_KEY, "{}"))

    def _keep(self, readers: dict[str, str]) -> None:
        if readers != self._readers:
            self._journal.remember(READERS_KEY, json.dumps(readers))
