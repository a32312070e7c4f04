"""Adds, edits and deletes players while the daemon runs."""

from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from device.daemon.practice.debrief import Debrief
from device.daemon.practice.live import LivePractice
from device.store.deletion import Deletion
from device.store.history.upgrade import WEARER_KEY
from device.store.journal import Journal
from device.store.players import UNNAMED, Player
from models.samples import InputError


class Roster:
    """Each change raises InputError if it cannot be made, and has then changed nothing."""

    def __init__(
        self, journal: Journal, folder: Path, practice: LivePractice, debrief: Debrief
    ) -> None:
        self._journal, self._practice, self._debrief = journal, practice, debrief
        self._deletion = Deletion(journal, folder)

    def step(self) -> None:
        self._deletion.step()

    def add(self, profile: Mapping[str, Any]) -> None:
        """They wear the device from now on."""
        self._practice.hand_to(Player(**profile))

    def delete(self, name: str, now_s: float) -> Player | None:
        """Returns who has become the wearer, if anyone has."""
        if (player := self._journal.named(name)) is None:
            raise InputError("no player has that name")
        is_wearer = player.id == self._practice.player.id
        others = (each for each in self._journal.players.values() if each.id != player.id)
        # Not the settings' first profile, which may be the very child who is being deleted.
        successor = next(others, Player(UNNAMED, self._practice.standard.settings.arm))
        with self._practice.leaving(successor) if is_wearer else nullcontext():
            if is_wearer:
                self._debrief.end(now_s, "player")
            self._deletion.begin(player, {WEARER_KEY: successor.id} if is_wearer else {})
        return successor if is_wearer else None
