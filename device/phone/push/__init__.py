"""Notifications on a locked phone, through ntfy (docs/push.md)."""

from device.commands import SetPush
from device.settings import Settings
from device.state import Problem
from device.store.journal import Journal
from models.samples import Record


class Push:
    """The daemon's thread calls all of it, and none of it waits for the network."""

    def __init__(self, journal: Journal, settings: Settings) -> None:
        self.problem: Problem | None = None

    def step(self, real_now_s: float) -> None:
        pass

    def change(self, command: SetPush) -> None:
        """Raises InputError for a server or a kind that will not do, and then changes nothing."""

    def send_test(self) -> None:
        """Raises InputError while it is off."""

    def describe(self) -> Record:
        """The protocol's `push` object."""
        return {"type": "push"}

    def forget_player(self, name: str) -> None:
        """Their data has been deleted, so nothing more about them may go out."""

    def close(self) -> None:
        """Gives what is waiting a moment to go out."""
