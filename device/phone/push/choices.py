"""Where push goes and what it sends: the settings, under whatever a phone has chosen."""

import logging
import os
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from device.commands import SetPush
from device.phone.push import stored
from device.push_address import check_server, check_topic
from device.settings import Settings
from device.store.journal import Journal
from models.samples import InputError, Record

KEY = "push_choices"
KINDS = ("faults", "workload", "summary")
# On an iPhone the topic is typed, so it has no look-alikes. 20 of these 32 make 100 bits.
_TOPIC_LETTERS = "abcdefghijkmnpqrstuvwxyz23456789"
_TOPIC_LENGTH = 20


class Address(NamedTuple):
    server: str
    topic: str  # empty while push is off

    def __repr__(self) -> str:
        return f"Address({self.server!r}, ...)"  # the topic is a secret


class Choices:
    def __init__(self, journal: Journal, settings: Settings) -> None:
        self._journal, self._settings = journal, settings
        self._chosen: Record = {}

    @property
    def address(self) -> Address:
        return Address(
            self._chosen.get("server", self._settings.push_server),
            self._chosen.get("topic", self._settings.push_topic),
        )

    @property
    def kinds(self) -> Mapping[str, int]:
        """Each kind that is on, with the last event before it was."""
        return self._chosen.get("kinds", {"faults": 0})

    def load(self) -> None:
        try:
            self._chosen = _checked(stored.load(self._journal, KEY), self._journal.last_seq)
        except (ValueError, TypeError, AttributeError):
            logging.warning("The choices for push cannot be read, so it is off.")
            self._chosen = {"topic": ""}
        self.keep()

    def change(self, command: SetPush) -> None:
        """The choices reach the card with the journal's next write."""
        chosen = dict(self._chosen)
        if command.server is not None:
            chosen["server"] = check_server(command.server)
        if command.kinds is not None:
            if not command.kinds <= set(KINDS):
                raise InputError(f"the kinds of message are {', '.join(KINDS)}")
            now_seq = self._journal.last_seq
            chosen["kinds"] = {k: self.kinds.get(k, now_seq) for k in KINDS if k in command.kinds}
        if command.on is False:
            chosen["topic"] = ""
        elif command.renew if self.address.topic else command.on:
            chosen["topic"] = _new_topic()
        self._chosen = chosen
        self.keep()

    def keep(self) -> None:
        stored.keep(self._journal, KEY, self._chosen, at_once=False)


def _checked(record: Record, last_seq: int) -> Record:
    """A history that was rescued from damage numbers on from the last event that it kept."""
    checks: dict[str, Callable[[Any], object]] = {
        "server": check_server,
        "topic": check_topic,
        "kinds": lambda kinds: {k: min(int(kinds[k]), last_seq) for k in KINDS if k in kinds},
    }
    return {key: check(record[key]) for key, check in checks.items() if key in record}


def _new_topic() -> str:
    letters = (_TOPIC_LETTERS[byte % len(_TOPIC_LETTERS)] for byte in os.urandom(_TOPIC_LENGTH))
    return "armcoach-" + "".join(letters)
