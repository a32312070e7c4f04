"""Renames and deletes players while the daemon runs."""

from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from device.daemon.practice.debrief import Debrief
from device.daemon.practice.live import LivePractice
from device.store.access import NOBODY, Access
from device.store.deletion import Deletion
from device.store.journal import Journal
from device.store.players import UNNAMED, clean_name, name_key
from models.samples import InputError

# Each of their events is rewritten at once, and a slow card must finish before the watchdog acts.
MOST_RENAMED_EVENTS = 10_000


class Roster:
    """Each change raises InputError if it cannot be made."""

    def __init__(
        self, journal: Journal, folder: Path, practice: LivePractice, debrief: Debrief
    ) -> None:
        self._journal, self._practice, self._debrief = journal, practice, debrief
        self._access, self._deletion = Access(journal), Deletion(journal, folder)

    def step(self) -> None:
        self._deletion.step()

    def rename_wearer(self, name: str, now_s: float) -> None:
        journal, old_name, name = self._journal, self._practice.player.name, clean_name(name)
        if name == old_name:
            return
        if name_key(name) != name_key(old_name) and name_key(name) in journal.players:
            raise InputError(f"another player is called {name}")
        if self._deletion.is_under_way:
            raise InputError("a player is still being deleted; try again in a moment")
        if (journal.read(lambda store: store.count_of(old_name)) or 0) > MOST_RENAMED_EVENTS:
            raise InputError(f"{old_name} has too long a history to be renamed")
        with self._practice.renaming(name):
            self._debrief.end(now_s, "player")
            renamed = replace(self._practice.player, name=name)
            state = self._access.following(old_name, name) | {"player": name}
            if not journal.rewrite(lambda store: store.rename_player(old_name, renamed, state)):
                raise InputError(f"the name could not be stored: {journal.failure}")
        self._debrief.forget(old_name)

    def delete(self, name: str, now_s: float) -> None:
        player = self._journal.players[name_key(name)]
        is_wearer = player.name == self._practice.player.name
        others = (each.name for each in self._journal.players.values() if each is not player)
        # Not the settings' first profile, which may be the very child who is being deleted.
        next_name = next(others, UNNAMED)
        state = self._access.following(player.name, NOBODY)
        with self._practice.leaving(next_name) if is_wearer else nullcontext():
            if is_wearer:
                self._debrief.end(now_s, "player")
                state["player"] = next_name
            self._deletion.begin(player, state)
        self._debrief.forget(player.name)
        self._practice.forget_game(player.name)
