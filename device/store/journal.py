"""The daemon's side of the history: numbers, dates and stores events, even on a bad card."""

import logging
import math
import sqlite3
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from itertools import islice
from pathlib import Path
from typing import TypeVar

from device.store.dates import Calendar, HostClock
from device.store.history import rescue
from device.store.history.database import FILE_NAME, Store
from device.store.players import Player, name_key
from device.store.rows import Entry, local_day, local_time
from models.events import (
    Event,
)

T = TypeVar("T")
MORNING_HOUR = 6
ZONE_KEY = "utc_offset_s"
MOST_UNSAVED = 5000  # events held in memory while the card is full
SKIP_EVENTS = 500
RETYPE_WITHIN_S = 600.0  # a second date this soon after a boot's first corrects a slip


class Journal:
    """`on_stored` hears of each event once it is safely on the card.

    While nothing can be stored, `failure` says why, and events wait in memory for `save`.
    """

    def __init__(
        self, folder: Path, host: HostClock, on_stored: Callable[[Event], None] = lambda _: None
    ) -> None:
        self._path, self._on_stored = folder / FILE_NAME, on_stored
        self._store: Store | None = None
        self._unsaved: deque[Entry] = deque(maxlen=MOST_UNSAVED)
        self._changed_players: dict[str, Player] = {}
        self._changed_state: dict[str, str] = {}
        self._redate = self._retyped = self._has_opened = False
        self._retype_until_s = -math.inf
        self.failure: str | None = None
        self.set_aside: Path | None = None
        self.last_seq = 0
        self.revision = 0  # rises whenever what was read from here may be out of date
        self.state: dict[str, str] = {}
        self.players: dict[str, Player] = {}
        last = self._attempt(lambda store: list(store.entries(newest_first=True, limit=1)))
        zone = self.state.get(ZONE_KEY, "")
        zone_s = int(zone) if zone.removeprefix("-").isdecimal() else None
        self.calendar = Calendar(host, last[0].stamp if last else None, zone_s)
        self.save()

    def add(self, player: Player, body: Event) -> Event:
        self.last_seq += 1
        entry = Entry(self.last_seq, player.name, self.calendar.now(), body)
        self._unsaved.append(entry)
        self._save_waiting()
        return entry.event()

    def keep(self, player: Player) -> None:
        key = name_key(player.name)
        self.players[key] = self._changed_players[key] = player
        self._save_waiting()

    def remember(self, key: str, value: str, at_once: bool = True) -> None:
        self.state[key] = self._changed_state[key] = value
        if at_once:
            self._save_waiting()

    def tell_time(self, unix_s: float, utc_offset_s: int) -> None:
        before = self.calendar.now()
        if not before.known:
            self._retype_until_s = before.uptime_s + RETYPE_WITHIN_S
        self._retyped = before.uptime_s < self._retype_until_s
        self.calendar.tell(unix_s, utc_offset_s)
        self._redate = True
        zone_s = self.calendar.utc_offset_s
        self.remember(ZONE_KEY, "" if zone_s is None else str(zone_s))

    def start_new_day(self) -> None:
        """For a device that is never told the date."""
        now = local_time(self.calendar.now())
        morning = (now + timedelta(days=1)).replace(hour=MORNING_HOUR, minute=0, second=0)
        self.calendar.boot_unix_s += (morning - now).total_seconds()

    def today(self) -> str:
        return local_day(self.calendar.now())

    def read(self, query: Callable[[Store], T]) -> T | None:
        """None while the history cannot be read."""
        return self._attempt(query)

    def rewrite(self, change: Callable[[Store], None]) -> bool:
        """Changes what is already stored. False if the card refuses, and `failure` says why."""
        self._save_waiting()

        def job(store: Store) -> bool:
            change(store)
            self._load(store)
            return True

        waiting = self._unsaved or self._changed_players or self._changed_state
        return not waiting and bool(self._attempt(job))

    def after(self, seq: int, limit: int) -> list[Event]:
        stored = self._attempt(lambda store: list(store.entries(seq, limit=limit))) or []
        waiting = (entry for entry in self._unsaved if entry.seq > seq)
        return [entry.event() for entry in [*stored, *islice(waiting, limit - len(stored))]]

    def skip_others(self, seq: int, player: str) -> int:
        """Moves `seq` on over stored events that are not this player's, a stretch at a time."""

        def job(store: Store) -> int:
            end_seq = min(seq + SKIP_EVENTS, store.last_seq())
            theirs = list(store.entries(seq, player, limit=1, last_seq=end_seq))
            return theirs[0].seq - 1 if theirs else end_seq

        return max(seq, self._attempt(job) or 0)

    def latest(self, limit: int, but_type: str, player: str | None = None) -> list[Event]:
        """Oldest first."""

        def newest_first(store: Store) -> list[Entry]:
            if player is None:
                return list(store.entries(newest_first=True, limit=limit, but_type=but_type))
            seqs = store.latest_seqs(player, but_type, limit)
            return list(store.entries(newest_first=True, seqs=seqs))

        stored = self._attempt(newest_first)
        waiting = [
            entry
            for entry in self._unsaved
            if entry.body["type"] != but_type and player in (None, entry.player)
        ]
        return [entry.event() for entry in [*reversed(stored or []), *waiting][-limit:]]

    def last_seq_before_today(self) -> int:
        first = self._attempt(lambda store: store.first_seq_on(self.today()))
        return (first or (self._unsaved[0].seq if self._unsaved else self.last_seq + 1)) - 1

    def since_day(self, player: Player, types: Sequence[str], first_day: str) -> list[Event]:
        days = first_day, self.today()  # a guessed date may lie in the future
        found = self._attempt(lambda store: list(store.entries(0, player.name, types, *days)))
        waiting = [
            entry
            for entry in self._waiting()
            if entry.player == player.name
            and entry.body["type"] in types
            and local_day(entry.stamp) >= first_day
        ]
        return [entry.event() for entry in [*(found or []), *waiting]]

    def save(self) -> None:
        """Call it now and then: to retry what is waiting, notice the date, and digest a day."""
        self._save_waiting()
        self._digest_a_day(but_day=self.today())

    def close(self) -> None:
        self._save_waiting()
        self._digest_a_day()  # today's, which the next start then need not read
        self._drop_store()

    def _digest_a_day(self, but_day: str = "") -> None:
        """Failing loses nothing, so it is worth neither a warning nor a rescue's minutes."""
        if self._store and not self.failure:
            with suppress(sqlite3.Error):
                self._store.digest_a_day(but_day)

    def _save_waiting(self) -> None:
        self._redate |= self.calendar.follow_system()
        if self._unsaved or self._changed_players or self._changed_state or self._redate:
            for entry in self._attempt(self._write) or []:
                self._on_stored(entry.event())

    def _waiting(self) -> list[Entry]:
        """The unsaved events, with their real time if that has become known."""
        calendar = self.calendar
        return [
            entry if entry.stamp.known else replace(entry, stamp=calendar.revise(entry.stamp))
            for entry in self._unsaved
        ]

    def _write(self, store: Store) -> list[Entry]:
        entries = self._waiting()
        store.write(entries, list(self._changed_players.values()), self._changed_state)
        self._unsaved.clear()
        self._changed_players, self._changed_state = {}, {}
        redated = self._redate and store.date_boot(self.calendar.now(), self._retyped)
        if redated or self.failure:
            self.revision += 1
        self._redate, self._retyped, self.failure = False, False, None
        return entries

    def _attempt(self, job: Callable[[Store], T], may_rescue: bool = True) -> T | None:
        try:
            return job(self._store or self._open())
        except (sqlite3.Error, OSError) as error:
            if may_rescue and rescue.is_damage(error):
                return self._attempt(job, False) if self._rescue(error) else None
            self.failure = str(error)
            return None

    def _open(self) -> Store:
        self._path.parent.mkdir(mode=0o750, parents=True, exist_ok=True)
        self.set_aside = rescue.resume(self._path) or self.set_aside
        if self._path.exists() and 0 < self._path.stat().st_size <= rescue.CHECK_UP_TO_BYTES:
            rescue.check(self._path)
        store = self._store = Store(self._path)
        self._load(store)
        # What was numbered while the file could not be read must follow what is in it.
        first_seq = self._unsaved[0].seq if self._unsaved else self.last_seq + 1
        if (shift := store.last_seq() + 1 - first_seq) > 0:
            self.last_seq += shift
            self._unsaved = deque(
                (replace(e, seq=e.seq + shift) for e in self._unsaved), MOST_UNSAVED
            )
        return store

    def _load(self, store: Store) -> None:
        self.state = store.state() | self._changed_state
        stored = {name_key(player.name): player for player in store.players()}
        if not self._has_opened:  # a profile made while the file was shut only stood in
            for key in stored:
                self._changed_players.pop(key, None)
        self.players = stored | self._changed_players
        self._has_opened, self.revision = True, self.revision + 1

    def _rescue(self, error: Exception) -> bool:
        logging.warning("%s is damaged: %s", self._path, error)
        self._drop_store()
        self._changed_players |= self.players
        # The damage may have taken what each phone is allowed. The new file has its own id.
        self._changed_state |= {key: value for key, value in self.state.items() if key != "id"}
        try:
            self.set_aside = rescue.set_aside(self._path)
        except (sqlite3.Error, OSError) as failure:
            self.failure = str(failure)
            return False
        return True

    def _drop_store(self) -> None:
        if self._store:
            self._store.close()
            self._store = None
