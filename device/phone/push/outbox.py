"""The history as push's queue: a stored mark, and the news that follows it."""

import os
from collections import deque
from collections.abc import Mapping
from typing import NamedTuple

from device.phone.push import stored
from device.phone.push.news import TYPES, News, news_of
from device.store.history.database import Store
from device.store.journal import Journal
from models.events import Event
from models.samples import Record

KEY = "push_mark"
STALE_S = 180.0  # by then the player is many throws further on
READ_AT_ONCE = 40  # events a step, so that a long backlog holds up no verdict
MOST_HELD = 2000  # the rest stay in the history until there is room
REREAD_AFTER_S = 5.0  # when the history could not be read
MOST_PASSED_OVER = 200  # events of no interest, before the mark is moved past them


class Attempt(NamedTuple):
    """A message that the server may have, though the mark does not say so."""

    id: str
    last_seq: int
    crc: int  # of its words: a second try has the same id, but may cover more


class Outbox:
    """Age goes by the daemon's own clock, so no change of date can upset it.

    Whatever was stored before this start is stale.
    """

    def __init__(self, journal: Journal, kinds: Mapping[str, int]) -> None:
        self._journal, self._kinds = journal, kinds
        self.waiting: list[News] = []
        self._sent_seq, self.attempt = _load(journal)
        self._read_seq = self._sent_seq
        self._stale_seq = self._seen_seq = journal.last_seq
        self._arrivals: deque[tuple[float, int]] = deque()  # when, and the last event by then
        self._reread_s: float | None = None
        self.keep()

    @property
    def is_behind(self) -> bool:
        """There is more to read, and it can be read now."""
        has_room = len(self.waiting) < MOST_HELD
        return self._read_seq < self._journal.last_seq and has_room and self._reread_s is None

    def is_stale(self, news: News) -> bool:
        return news.seq <= self._stale_seq

    def follow(self, now_s: float) -> None:
        if self._seen_seq != self._journal.last_seq:
            self._seen_seq = self._journal.last_seq
            self._arrivals.append((now_s, self._seen_seq))
        while self._arrivals and now_s - self._arrivals[0][0] > STALE_S:
            self._stale_seq = self._arrivals.popleft()[1]
        if self._reread_s is not None and now_s >= self._reread_s:
            self._reread_s = None
        if self.is_behind:
            self._read(now_s)

    def read_again(self, kinds: Mapping[str, int]) -> None:
        """For when the kinds, or the names or dates in the history, have changed."""
        self._kinds, self.waiting, self._read_seq = kinds, [], self._sent_seq

    def begin(self, last_seq: int, crc: int) -> str:
        """Stores that a message is about to go. Returns its id, which a second try shares."""
        self.attempt = Attempt(self.attempt.id if self.attempt else new_id(), last_seq, crc)
        self.keep()
        return self.attempt.id

    def finish(self) -> None:
        """The server has the message that was begun."""
        assert self.attempt
        self._sent_seq, self.attempt = max(self._sent_seq, self.attempt.last_seq), None
        self._read_seq = max(self._read_seq, self._sent_seq)
        self.waiting = [news for news in self.waiting if news.seq > self._sent_seq]
        self.keep()

    def keep(self, at_once: bool = True) -> None:
        record: Record = {"sent_seq": self._sent_seq, "attempt": self.attempt}
        stored.keep(self._journal, KEY, record, at_once)

    def _read(self, now_s: float) -> None:
        if (found := self._journal.read(self._next_stored)) is None:
            self._reread_s = now_s + REREAD_AFTER_S
            return
        events, read_seq = found
        if len(events) < READ_AT_ONCE and read_seq < self._journal.last_seq:
            unsaved = self._journal.after(read_seq, READ_AT_ONCE)  # the card is full
            events += unsaved
            read_seq = unsaved[-1]["seq"] if unsaved else self._journal.last_seq
        self._read_seq = read_seq
        self.waiting += [news for news in map(news_of, events) if news and self._is_wanted(news)]
        if not self.waiting and read_seq - self._sent_seq > MOST_PASSED_OVER:
            self._sent_seq = read_seq
            self.keep(at_once=False)

    def _next_stored(self, store: Store) -> tuple[list[Event], int]:
        """And how far the history has then been read."""
        entries = list(store.entries(self._read_seq, types=TYPES, limit=READ_AT_ONCE, own=True))
        read_seq = entries[-1].seq if len(entries) == READ_AT_ONCE else store.last_seq()
        return [entry.event() for entry in entries], max(read_seq, self._read_seq)

    def _is_wanted(self, news: News) -> bool:
        return news.kind == "battery" or news.seq > self._kinds.get(news.kind, news.seq)


def discard(journal: Journal) -> None:
    """While push is off there is no mark, so turning it on starts from the present."""
    stored.keep(journal, KEY, {})


def new_id() -> str:
    return os.urandom(8).hex()


def _load(journal: Journal) -> tuple[int, Attempt | None]:
    try:
        record = stored.load(journal, KEY)
        sent_seq, attempt = int(record["sent_seq"]), None
        if record["attempt"]:
            message_id, last_seq, crc = record["attempt"]
            attempt = Attempt(str(message_id), min(int(last_seq), journal.last_seq), int(crc))
    except (ValueError, TypeError, KeyError):
        return journal.last_seq, None
    return min(sent_seq, journal.last_seq), attempt  # a rescued history may have lost its end
