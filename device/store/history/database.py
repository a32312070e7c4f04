"""history.db: opening it, and every change to it. Every method may raise sqlite3.Error."""

import math
import sqlite3
from collections.abc import Iterable, Sequence
from contextlib import closing
from functools import cached_property
from pathlib import Path

from device.store.dates import Stamp
from device.store.history import digest_table, ledger, schema
from device.store.history.queries import ONE_PLAYERS, Queries
from device.store.players import Player
from device.store.rows import Entry, event_row, local_day, profile_row
from models.samples import Record

FILE_NAME = "history.db"
BUSY_WAIT_S = 2.0
CACHE_KB = 256  # Linux keeps the file's pages too, so SQLite's usual 2 MB would only be a copy
_CARD_FAULTS = (
    sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY,
)  # fmt: skip


class Store(Queries):
    def __init__(self, path: Path, read_only: bool = False) -> None:
        super().__init__(_reader(path) if read_only else _connect(path, "mode=rwc"))
        self.read_only = read_only
        try:
            self.format = schema.check_format(self.db, path)
            self.db.execute(f"PRAGMA cache_size = -{CACHE_KB}")
            if read_only:
                schema.prepare_to_read(self.db, self.format)
            else:
                self.format = schema.prepare_to_write(self.db, self.format)
                digest_table.create(self)
        except BaseException:
            self.db.close()
            raise

    @cached_property
    def ledger_db(self) -> sqlite3.Connection:
        """The connection, once it has a table of records."""
        if self.format < schema.FORMAT:
            schema.lend_records(self.db)
        return self.db

    def records(self, player: Player, first_day: str, last_day: str) -> list[Record]:
        return ledger.of_days(self.ledger_db, player.ids, first_day, last_day)

    def close(self) -> None:
        self.db.close()

    def write(
        self,
        entries: Sequence[Entry],
        players: Sequence[Player],
        state: dict[str, str],
        records: Iterable[Record] = (),
    ) -> None:
        """All or nothing."""
        with self.db:
            self.db.executemany(
                "INSERT INTO players VALUES (?, ?)"
                " ON CONFLICT (key) DO UPDATE SET profile = excluded.profile",
                map(profile_row, players),
            )
            self.db.executemany("INSERT OR REPLACE INTO state VALUES (?, ?)", state.items())
            self.db.executemany(
                "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                map(event_row, entries),
            )
            ledger.put(self.db, records)
            # Live events come a day's at a time, and leave this to a quieter moment.
            if len(days := {(local_day(e.stamp), e.player.key) for e in entries}) > 1:
                digest_table.fill(self, len(days))

    def digest_a_day(self, but_day: str = "") -> None:
        """The latest one whose digest is missing or out of date, if there is any."""
        with self.db:
            digest_table.fill(self, 1, but_day)

    def delete_profile(self, player: Player, state: dict[str, str]) -> None:
        """`state` is stored with it, all or nothing."""
        with self.db:
            self.db.execute("DELETE FROM players WHERE key = ?", [player.key])
            self.db.executemany("DELETE FROM records WHERE player = ?", zip(player.ids))
            self.db.executemany("INSERT OR REPLACE INTO state VALUES (?, ?)", state.items())

    def delete_events(self, key: str, limit: int) -> int:
        """Returns how many went."""
        with self.db:
            query = f"DELETE FROM events WHERE seq IN ({ONE_PLAYERS} LIMIT ?)"
            return self.db.execute(query, [key, limit]).rowcount

    def empty_log(self, wait_s: float = BUSY_WAIT_S) -> bool:
        """The write-ahead log holds copies of what has been deleted. False while it is read."""
        self.db.execute(f"PRAGMA busy_timeout = {round(1000 * wait_s)}")
        try:
            return not self.db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
        finally:
            self.db.execute(f"PRAGMA busy_timeout = {round(1000 * BUSY_WAIT_S)}")

    def date_boot(self, now: Stamp, from_uptime_s: float = math.inf) -> bool:
        """Gives their real time to this boot's undated events, and to all since that moment.

        True if there were any.
        """
        boot = {"boot": now.unix_s - now.uptime_s, "offset": now.utc_offset_s, "id": now.boot_id}
        also = "OR uptime_s >= :since" if from_uptime_s < math.inf else ""  # that has no index
        with self.db:
            dated = self.db.execute(
                "UPDATE events SET unix_s = :boot + uptime_s, utc_offset_s = :offset,"
                " day = date(:boot + uptime_s + :offset, 'unixepoch'), date_known = 1"
                f" WHERE boot_id = :id AND (NOT date_known {also})",
                boot | {"since": from_uptime_s},
            )
        return dated.rowcount > 0


def create(path: Path) -> None:
    """It appears whole, so that a history.db of no bytes is always one that was lost."""
    fresh = path.with_suffix(".new")
    for suffix in ("", "-wal", "-shm", "-journal"):
        Path(f"{fresh}{suffix}").unlink(missing_ok=True)
    with closing(Store(fresh)) as store:
        store.empty_log()
    fresh.rename(path)


def _connect(path: Path, how: str) -> sqlite3.Connection:
    return sqlite3.connect(f"{path.absolute().as_uri()}?{how}", uri=True, timeout=BUSY_WAIT_S)


def _reader(path: Path) -> sqlite3.Connection:
    """Even a reader makes a file, history.db-shm, which a full or read-only card refuses.

    No writer can be at work then either, so the file is read without that and without locks.
    """
    db = _connect(path, "mode=ro")
    try:
        db.execute("PRAGMA user_version")
        return db
    except sqlite3.Error as error:
        db.close()
        if error.sqlite_errorcode & 0xFF not in _CARD_FAULTS:
            raise
    log = Path(f"{path}-wal")
    has_log = log.exists() and log.stat().st_size > 0
    db = _connect(path, "mode=ro&vfs=unix-none" if has_log else "mode=ro&immutable=1")
    db.execute("PRAGMA locking_mode = EXCLUSIVE")  # which keeps the log's index in memory
    return db
