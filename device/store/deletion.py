"""Deletes players while the daemon runs, a slice at a time, so that no verdict waits for it."""

import json
from pathlib import Path

from device.store import player_data
from device.store.database import Store
from device.store.journal import Journal
from device.store.players import Player, name_key
from models.samples import InputError

KEY = "deleting"  # JSON: by player, the number of their last event. It outlasts a power cut
SLICE_EVENTS = 500


class Deletion:
    def __init__(self, journal: Journal, folder: Path) -> None:
        self._journal, self._folder = journal, folder

    @property
    def is_under_way(self) -> bool:
        return self._journal.state.get(KEY, "{}") != "{}"

    def begin(self, player: Player) -> None:
        """Their profile and files go at once. The name is then free for someone else."""
        journal = self._journal
        pending = self._pending | {name_key(player.name): journal.last_seq}

        def drop(store: Store) -> None:
            player_data.delete_files(store, self._folder, player)
            store.delete_profile(player.name, {KEY: json.dumps(pending)})

        if not journal.rewrite(drop):
            raise InputError(f"{player.name} could not be deleted: {journal.failure}")
        self.step()

    def step(self) -> None:
        if not self.is_under_way or self._journal.failure:
            return
        pending = self._pending
        key, last_seq = next(iter(pending.items()))
        count = self._journal.read(lambda store: store.delete_events(key, last_seq, SLICE_EVENTS))
        if count is not None and count < SLICE_EVENTS:
            del pending[key]
            self._journal.remember(KEY, json.dumps(pending))
            self._journal.rewrite(Store.empty_log)

    @property
    def _pending(self) -> dict[str, int]:
        pending: dict[str, int] = json.loads(self._journal.state.get(KEY, "{}"))
        return pending
