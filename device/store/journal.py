"""The daemon's side of the history: numbers, dates and stores events, even on a bad card."""

import logging
import math
import sqlite3
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import timedelta
from itertools import islice
from pathlib import Path
from typing import TypeVar

from device.store import card
from device.store.dates import JUMP_S, Calendar, HostClock, Stamp
from device.store.history import ledger, rescue
from device.store.history.database import FILE_NAME, Store, create
from device.store.history.upgrade import WEARER_KEY
from device.store.players import CARD_KEYS, Player, named
from device.store.records import outranks
from device.store.rows import Entry, local_day, local_time
from models.events import Event
from models.samples import InputError, Record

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
        self._changed_records: dict[str, Record] = {}
        self._has_opened = self._is_gathering = False
        self._redate_from_s: float | None = None  # the uptime; infinite for undated events alone
        self.on_redate: Callable[[float], None] = lambda _: None
        self.game_began_s: float | None = None  # the uptime, while a game is on
        self._retype_until_s = -math.inf
        self.failure: str | None = None
        self.set_aside: Path | None = None
        self.last_seq = 0
        self.revision = 0  # rises whenever what was read from here may be out of date
        self.state: dict[str, str] = {}
        self.players: dict[str, Player] = {}  # by id
        self.stood_for: dict[str, str] = {}  # by the id of a profile made while the file was shut
        last = self._attempt(
            lambda store: list(store.entries(newest_first=True, limit=1, own=True))
        )
        zone = self.state.get(ZONE_KEY, "")
        zone_s = int(zone) if zone.removeprefix("-").isdecimal() else None
        self.calendar = Calendar(host, last[0].stamp if last else None, zone_s)
        self.save()

    def add(self, player: Player, body: Event) -> Event:
        self.last_seq += 1
        entry = Entry(self.last_seq, player, self.calendar.now(), body)
        self._unsaved.append(entry)
        self.save_changes()
        return entry.event()

    def named(self, name: str) -> Player | None:
        return named(self.players.values(), name)

    def with_id(self, player_id: str) -> Player | None:
        return next((each for each in self.players.values() if player_id in each.ids), None)

    def keep(self, player: Player, is_edit: bool = True) -> Player:
        """Returns them as they are kept. A card that another device edited is no edit here."""
        before = self.players.get(player.id, player)
        if is_edit and any(getattr(before, key) != getattr(player, key) for key in CARD_KEYS):
            player = replace(player, edits=before.edits + 1)
        self.revision += before.edits != player.edits or not is_edit
        self.players[player.id] = self._changed_players[player.id] = player
        if not self._is_gathering:
            self.save_changes()
        return player

    @contextmanager
    def in_one_write(self) -> Iterator[None]:
        """So that a kill leaves no half of a command. An event is still stored at once."""
        self._is_gathering = True
        try:
            yield
        finally:
            self._is_gathering = False
            self.save_changes()

    @contextmanager
    def stored_or_refused(self) -> Iterator[None]:
        """For records whose sender keeps them, and would count them twice if they also waited."""
        self._check_saved()
        waiting = dict(self._changed_records)
        yield
        try:
            self._check_saved()
        except InputError:
            self._changed_records = waiting
            raise

    def _check_saved(self) -> None:
        self.save_changes()
        if self.failure:
            raise InputError(f"the history cannot be written ({self.failure})")

    def add_merged(self, player: Player, events: Sequence[tuple[Stamp, Event]]) -> None:
        """Another device's, which are no news. They never wait in memory."""
        self.save_changes()
        entries = [Entry(n, player, *each) for n, each in enumerate(events, self.last_seq + 1)]
        if not self.rewrite(lambda store: store.write(entries, [], {})):
            raise InputError(f"the history cannot be written ({self.failure})")
        self.last_seq += len(entries)

    def keep_records(self, records: Sequence[Record], is_throw: bool = False) -> None:
        """They reach the card with the next write."""
        self._changed_records |= {record["id"]: record for record in records}
        self.revision += bool(records) and not is_throw

    def merge_records(self, records: Iterable[Record]) -> int:
        """Another device's. Returns how many were new."""
        count = 0
        for record in records:
            if outranks(record, self.record(record["id"])):
                self.keep_records([record])
                count += 1
        self.save_changes()
        return count

    def record(self, record_id: str) -> Record | None:
        held = self._changed_records.get(record_id)
        return held or self._attempt(lambda store: ledger.find(store.ledger_db, record_id))

    def records(self, player: Player, first_day: str, last_day: str) -> list[Record]:
        found = self._attempt(lambda store: store.records(player, first_day, last_day))
        return self._or_waiting(
            found, lambda r: r["player"] in player.ids and first_day <= r["day"] <= last_day
        )

    def records_having(self, key: str, value: str) -> list[Record]:
        found = self._attempt(lambda store: ledger.having(store.ledger_db, key, value))
        return self._or_waiting(found, lambda record: record.get(key) == value)

    def _or_waiting(
        self, found: list[Record] | None, fits: Callable[[Record], bool]
    ) -> list[Record]:
        every = {record["id"]: record for record in found or []} | self._changed_records
        return list(filter(fits, every.values()))

    def remember(self, key: str, value: str, at_once: bool = True) -> None:
        self.state[key] = self._changed_state[key] = value
        if at_once and not self._is_gathering:
            self.save_changes()

    def tell_time(self, unix_s: float, utc_offset_s: int) -> None:
        before, from_s = self.calendar.now(), math.inf
        if not before.known:
            self._retype_until_s = before.uptime_s + RETYPE_WITHIN_S
        if before.uptime_s < self._retype_until_s:
            from_s = 0.0
        elif ZONE_KEY not in self.state and utc_offset_s != before.utc_offset_s:
            # The factory's zone was a guess, so today's events take the first real one.
            from_s = before.uptime_s - (before.unix_s + before.utc_offset_s) % 86_400
            from_s = min(from_s, math.inf if self.game_began_s is None else self.game_began_s)
        self.calendar.tell(unix_s, utc_offset_s)
        self._redate(before, from_s)
        zone_s = self.calendar.utc_offset_s
        self.remember(ZONE_KEY, "" if zone_s is None else str(zone_s))

    def _redate(self, before: Stamp, from_s: float = math.inf) -> None:
        """What has a date keeps it, except that a game under way stays in one piece."""
        if (
            self.game_began_s is not None
            and abs(self.calendar.now().unix_s - before.unix_s) > JUMP_S
        ):
            from_s = min(from_s, self.game_began_s)
        if from_s < math.inf or not before.known:
            pending_s = self._redate_from_s
            self._redate_from_s = from_s if pending_s is None else min(from_s, pending_s)
            self.on_redate(from_s)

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
        self.save_changes()

        def job(store: Store) -> bool:
            change(store)
            self._load(store)
            return True

        return not (self._has_changes or self.failure) and bool(self._attempt(job, writes=True))

    def after(self, seq: int, limit: int) -> list[Event]:
        stored = self._attempt(lambda store: list(store.entries(seq, limit=limit, own=True))) or []
        waiting = (entry for entry in self._waiting() if entry.seq > seq)
        return [entry.event() for entry in [*stored, *islice(waiting, limit - len(stored))]]

    def skip_others(self, seq: int, player: Player) -> int:
        """Moves `seq` on over stored events that are not this player's, a stretch at a time."""

        def job(store: Store) -> int:
            end_seq = min(seq + SKIP_EVENTS, store.last_seq())
            theirs = list(store.entries(seq, player, limit=1, last_seq=end_seq, own=True))
            return theirs[0].seq - 1 if theirs else end_seq

        return max(seq, self._attempt(job) or 0)

    def latest(self, limit: int, but_type: str, player: Player | None = None) -> list[Event]:
        """Oldest first."""

        def newest_first(store: Store) -> list[Entry]:
            if player is None:
                return list(store.entries(newest_first=True, limit=limit, but_type=but_type))
            seqs = store.latest_seqs(player, but_type, limit)
            return list(store.entries(newest_first=True, seqs=seqs))

        stored = self._attempt(newest_first)
        waiting = [
            entry
            for entry in self._waiting()
            if entry.body["type"] != but_type and (player is None or player.id == entry.player.id)
        ]
        return [entry.event() for entry in [*reversed(stored or []), *waiting][-limit:]]

    def last_seq_before_today(self) -> int:
        first = self._attempt(lambda store: store.first_seq_on(self.today()))
        return (first or (self._unsaved[0].seq if self._unsaved else self.last_seq + 1)) - 1

    def since_day(self, player: Player, types: Sequence[str], first_day: str) -> list[Event]:
        days = first_day, self.today()  # a guessed date may lie in the future
        found = self._attempt(lambda store: list(store.entries(0, player, types, *days)))
        waiting = [
            entry
            for entry in self._waiting()
            if entry.player.id == player.id
            and entry.body["type"] in types
            and local_day(entry.stamp) >= first_day
        ]
        return [entry.event() for entry in [*(found or []), *waiting]]

    def save(self) -> None:
        """Call it now and then: to retry what is waiting, notice the date, and digest a day."""
        self.save_changes()
        self._digest_a_day(but_day=self.today())

    def close(self) -> None:
        self.save_changes()
        self._digest_a_day()  # today's, which the next start then need not read
        self._drop_store()

    def _digest_a_day(self, but_day: str = "") -> None:
        """Failing loses nothing, so it is worth neither a warning nor a rescue's minutes."""
        if self._store and not self.failure:
            with suppress(sqlite3.Error):
                self._store.digest_a_day(but_day)

    def save_changes(self) -> None:
        before = self.calendar.now()
        if self.calendar.follow_system():
            self._redate(before)
        if self._has_changes or self._redate_from_s is not None or self.failure:
            for entry in self._attempt(self._write, writes=True) or []:
                self._on_stored(entry.event())

    @property
    def _has_changes(self) -> bool:
        changed = self._changed_players, self._changed_state, self._changed_records
        return bool(self._unsaved) or any(changed)

    def _waiting(self) -> list[Entry]:
        """The unsaved events, with their real time and name if those have become known."""
        return [
            Entry(
                each.seq,
                self.players.get(self.stood_for.get(each.player.id, each.player.id), each.player),
                each.stamp if each.stamp.known else self.calendar.revise(each.stamp),
                each.body,
            )
            for each in self._unsaved
        ]

    def _write(self, store: Store) -> list[Entry]:
        entries = self._waiting()
        players, records = list(self._changed_players.values()), self._changed_records.values()
        store.write(entries, players, self._changed_state, records)
        self._unsaved.clear()
        self._changed_players, self._changed_state, self._changed_records = {}, {}, {}
        from_s = self._redate_from_s
        if (from_s is not None and store.date_boot(self.calendar.now(), from_s)) or self.failure:
            self.revision += 1
        self._redate_from_s = self.failure = None
        return entries

    def _attempt(
        self, job: Callable[[Store], T], writes: bool = False, may_rescue: bool = True
    ) -> T | None:
        try:
            if writes and self._store and self._store.read_only:
                writer = Store(self._path)
                self._drop_store()
                self._store = writer
            return job(self._store or self._open())
        except (sqlite3.Error, OSError) as error:
            if may_rescue and rescue.is_damage(error):
                return self._attempt(job, writes, False) if self._rescue(error) else None
            if self._store and getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_READONLY:
                self._store.read_only = True  # SQLite opens it so unasked, and keeps it so
            self.failure = self._cause(error)
            return None

    def _open(self) -> Store:
        self._path.parent.mkdir(mode=0o750, parents=True, exist_ok=True)
        self.set_aside = rescue.resume(self._path) or self.set_aside
        if not self._path.exists():
            create(self._path)
        elif self._path.stat().st_size <= rescue.CHECK_UP_TO_BYTES:
            rescue.check(self._path)
        try:
            store = Store(self._path)
        except sqlite3.OperationalError as error:  # a full card, say: everything can still be read
            store, self.failure = Store(self._path, read_only=True), self._cause(error)
        self._store = store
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
        state, stored = store.state(), {player.id: player for player in store.players()}
        if not self._has_opened:  # a profile made while the file was shut may only have stood in
            for made in list(self._changed_players.values()):
                wearer = stored.get(state.get(WEARER_KEY, "")) if made.is_blank else None
                if real := wearer or named(stored.values(), made.name):
                    self.stood_for[made.id] = real.id
                    del self._changed_players[made.id]
        self._changed_state = {k: self.stood_for.get(v, v) for k, v in self._changed_state.items()}
        for record in self._changed_records.values():
            record["player"] = self.stood_for.get(record["player"], record["player"])
        self.state, self.players = state | self._changed_state, stored | self._changed_players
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
            self.failure = self._cause(failure)
            return False
        return True

    def _cause(self, error: Exception) -> str:
        return card.cause(error, self._path.parent)

    def _drop_store(self) -> None:
        if self._store:
            self._store.close()
            self._store = None
