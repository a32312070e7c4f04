"""Deletes a player. One write decides it; the rest follows in slices, even after a power cut."""

import json
from pathlib import Path

from device.store import player_data
from device.store.history.database import Store
from device.store.history.upgrade import DELETING_KEY
from device.store.journal import Journal
from device.store.players import Player
from device.store.team.identity import DELETED_KEY, deleted_ids
from models.samples import InputError

IN_LOG_KEY = "deleted_in_log"  # set until the write-ahead log has been emptied of them
SLICE_EVENTS = 500  # so that no verdict waits for long


class Deletion:
    def __init__(self, journal: Journal, folder: Path) -> None:
        self._journal, self._folder = journal, folder
        self._swept = ""  # whose files have gone

    @property
    def is_under_way(self) -> bool:
        return self._journal.state.get(DELETING_KEY, "[]") != "[]"

    def begin(self, player: Player, state: dict[str, str]) -> None:
        """Nothing of theirs is read from here on. `state` is stored in the same write.

        If it raises InputError, nothing has changed.
        """
        journal = self._journal
        state = state | {DELETED_KEY: json.dumps(sorted({*deleted_ids(journal), *player.ids}))}
        state |= {DELETING_KEY: json.dumps([*self._pending, player.key]), IN_LOG_KEY: "1"}
        if not journal.rewrite(lambda store: store.delete_profile(player, state)):
            raise InputError(f"{player.name} could not be deleted: {journal.failure}")
        self.step()

    def step(self) -> None:
        journal = self._journal
        if self.is_under_way and not journal.failure:
            key, *others = self._pending
            count = journal.read(lambda store: self._delete_slice(store, key))
            if count is not None and count < SLICE_EVENTS:
                journal.remember(DELETING_KEY, json.dumps(others))
                journal.save_changes()  # before the log is emptied, since an old key is a name
        is_due = journal.state.get(IN_LOG_KEY) and not (self.is_under_way or journal.failure)
        # An export may be reading it, and waiting for that would hold up a verdict.
        if is_due and journal.read(lambda store: store.empty_log(wait_s=0)):
            journal.remember(IN_LOG_KEY, "")

    def finish(self) -> None:
        """As much as the card allows."""
        self.step()
        while self.is_under_way and not self._journal.failure:
            self.step()

    def _delete_slice(self, store: Store, key: str) -> int:
        if self._swept != key:  # first, since the events are all that says whose the files are
            player_data.delete_files(store, self._folder, key, self._journal.players.values())
            self._swept = key
        return store.delete_events(key, SLICE_EVENTS)

    @property
    def _pending(self) -> list[str]:
        pending: list[str] = json.loads(self._journal.state.get(DELETING_KEY, "[]"))
        return pending
