"""Deletes players while the daemon runs, a slice at a time, so that no verdict waits for it."""

import json
from pathlib import Path

from device.store import player_data
from device.store.history.database import Store
from device.store.history.queries import DELETING_KEY
from device.store.journal import Journal
from device.store.players import Player, name_key
from models.samples import InputError

IN_LOG_KEY = "deleted_in_log"  # set until the write-ahead log has been emptied of them
SLICE_EVENTS = 500


class Deletion:
    def __init__(self, journal: Journal, folder: Path) -> None:
        self._journal, self._folder = journal, folder

    @property
    def is_under_way(self) -> bool:
        return self._journal.state.get(DELETING_KEY, "{}") != "{}"

    def begin(self, player: Player, state: dict[str, str]) -> None:
        """Their profile and files go at once. The name is then free for someone else.

        `state` is stored in the same write, and the rest goes on even after a power cut.
        """
        journal = self._journal
        pending = self._pending | {name_key(player.name): journal.last_seq}
        state = state | {DELETING_KEY: json.dumps(pending), IN_LOG_KEY: "1"}

        def drop(store: Store) -> None:
            player_data.delete_files(store, self._folder, player)
            store.delete_profile(player.name, state)

        if not journal.rewrite(drop):
            raise InputError(f"{player.name} could not be deleted: {journal.failure}")
        self.step()

    def step(self) -> None:
        journal = self._journal
        if self.is_under_way and not journal.failure:
            self._delete_slice()
        is_due = journal.state.get(IN_LOG_KEY) and not (self.is_under_way or journal.failure)
        # An export may be reading it, and waiting for that would hold up a verdict.
        if is_due and journal.read(lambda store: store.empty_log(wait_s=0)):
            journal.remember(IN_LOG_KEY, "")

    def _delete_slice(self) -> None:
        pending = self._pending
        key, last_seq = next(iter(pending.items()))
        count = self._journal.read(lambda store: store.delete_events(key, last_seq, SLICE_EVENTS))
        if count is not None and count < SLICE_EVENTS:
            del pending[key]
            self._journal.remember(DELETING_KEY, json.dumps(pending))

    @property
    def _pending(self) -> dict[str, int]:
        pending: dict[str, int] = json.loads(self._journal.state.get(DELETING_KEY, "{}"))
        return pending
