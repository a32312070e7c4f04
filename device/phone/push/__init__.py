"""Notifications on a locked phone, through ntfy (docs/system.md).

history -> outbox -> gathering -> wording -> sender -> request (a thread) -> ntfy
"""

from typing import TYPE_CHECKING

from device.commands import SetPush
from device.phone.push import outbox
from device.phone.push.choices import Choices
from device.phone.push.rejoin import Rejoiner
from device.push_address import app_link
from device.settings import Settings
from device.state import Problem
from device.store.journal import Journal
from device.ui.qr import qr_rows
from drivers.wifi import Wifi, demand
from models.samples import InputError, Record

if TYPE_CHECKING:
    from device.phone.push.sender import Sender

CLOSE_WITHIN_S = 5.0  # systemd allows the whole stop 20 s


class Push:
    """The daemon's thread calls all of it, and only `close` waits for the network."""

    def __init__(self, journal: Journal, settings: Settings, wifi: Wifi | None = None) -> None:
        self._journal, self._rejoiner = journal, wifi and Rejoiner(wifi)
        self._choices = Choices(journal, settings)
        self._outbox: outbox.Outbox | None = None
        self._sender: Sender | None = None
        self._revision: int | None = None  # None until the history has opened
        self._now_s = 0.0
        self.revision = 0  # rises when a failure comes or goes
        self._follow_history()

    @property
    def problem(self) -> Problem | None:
        """Only what someone must see to. A field with no network is none."""
        if not (self._sender and (refusal := self._sender.refusal)):
            return None
        advice = f"{refusal.text} The messages are kept, and will be tried again."
        return Problem(f"push_{refusal.code}", "Push is refused", advice)

    def step(self, real_now_s: float) -> None:
        self._now_s = real_now_s
        self._follow_history()
        if self._sender:
            failure = self._sender.failure
            self._sender.step(real_now_s)
            self.revision += failure != self._sender.failure
            if self._rejoiner and failure and not failure.needs_someone:
                self._rejoiner.step(real_now_s)

    def change(self, command: SetPush) -> None:
        """Raises InputError for a server or a kind that will not do, and then changes nothing."""
        self._follow_history()
        if self._revision is None:
            raise InputError("push cannot be changed while the history cannot be read")
        kinds = self._choices.kinds
        self._choices.change(command)
        self._follow_choices()
        if self._outbox and self._choices.kinds != kinds:
            self._outbox.read_again(self._choices.kinds)
        self._journal.save()

    def send_test(self) -> None:
        """Raises InputError while it is off."""
        if not self._sender:
            raise InputError("push is off")
        self._sender.send_test()

    def describe(self) -> Record:
        """The protocol's `push` object."""
        sender, address = self._sender, self._choices.address
        link = f"{address.server}/{address.topic}" if sender else None
        failure = sender and sender.failure
        return {
            "type": "push",
            "on": sender is not None,
            "server": address.server,
            "kinds": list(self._choices.kinds),
            "link": link,
            "app_link": link and app_link(link),
            "qr": list(qr_rows(app_link(link))) if link else None,
            "waiting": bool(sender and self._outbox and (sender.test_id or self._outbox.waiting)),
            "failure": failure.text if failure else None,
            "test": sender and sender.test,
        }

    def drop_request(self) -> None:
        """A player has been deleted, so nothing more about them may go out."""
        if self._sender:
            self._sender.cancel()
        self._follow_history()

    def close(self) -> None:
        """Gives what is waiting a moment to go out. The rest goes at the next start."""
        self._follow_history()
        if self._sender:
            self._sender.flush(self._now_s, CLOSE_WITHIN_S)

    def _follow_history(self) -> None:
        # Until the history opens, there is no telling whether a phone has turned push off.
        if self._revision == self._journal.revision or "id" not in self._journal.state:
            return
        is_first, self._revision = self._revision is None, self._journal.revision
        if is_first:
            self._choices.load()
            self._follow_choices()
            return
        self._choices.keep()  # a rescue of the history may have lost them, and the mark
        if self._outbox:
            self._outbox.keep(at_once=False)
            self._outbox.read_again(self._choices.kinds)

    def _follow_choices(self) -> None:
        address = self._choices.address
        demand.hold(bool(address.topic))  # joining anew for each message would make cues late
        if self._sender and self._sender.address != address:
            self._sender.cancel()
            self._sender = None
        if not address.topic:
            self._outbox = None
            outbox.discard(self._journal)
        elif not self._sender:  # what is waiting goes to a new server too: the old may be a slip
            from device.phone.push.sender import Sender  # most devices start sooner without it

            self._outbox = self._outbox or outbox.Outbox(self._journal, self._choices.kinds)
            self._sender = Sender(address, self._outbox)
