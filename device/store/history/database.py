"""history.db: opening it, and every change to it. Every method may raise sqlite3.Error."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from device.store.dates import Stamp
from device.store.history import digest_table, schema
from device.store.history.queries import ONE_PLAYERS, Queries
from device.store.players import Player, name_key
from device.store.rows import Entry, event_row, local_day

FILE_NAME = "history.db"
BUSY_WAIT_S = 2.0
CACHE_KB = 256  # Linux keeps the file's pages too, so SQLite's usual 2 MB would only be a copy
DAY_S = 86_400


class Store(Queries):
    def __init__(self, path: Path, read_only: bool = False) -> None:
        uri = f"{path.absolute().as_uri()}?mode={'ro' if read_only else 'rwc'}"
        super().__init__(sqlite3.connect(uri, uri=True, timeout=BUSY_WAIT_S))
        try:
            self.format = schema.check_format(self.db, path)
            self.db.execute(f"PRAGMA cache_size = -{CACHE_KB}")
            if not read_only:
                self.format = schema.prepare_to_write(self.db, self.format)
                digest_table.create(self)
        except BaseException:
            self.db.close()
            raise

    def close(self) -> None:
        self.db.close()

    def write(
        self, entries: Sequence[Entry], players: Sequence[Player], state: dict[str, str]
    ) -> None:
        """All or nothing."""
        with self.db:
            self.db.executemany(
                "INSERT INTO players VALUES (?, ?)"
                " ON CONFLICT (key) DO UPDATE SET profile = excluded.profile",
                [(name_key(player.name), json.dumps(asdict(player))) for player in players],
            )
            self.db.executemany("INSERT OR REPLACE INTO state VALUES (?, ?)", state.items())
            self.db.executemany(
                "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                map(event_row, entries),
            )
            # Live events come a day's at a time, and leave this to a quieter moment.
            if len(days := {(local_day(e.stamp), e.player) for e in entries}) > 1:
                digest_table.fill(self, len(days))

    def digest_a_day(self, but_day: str = "") -> None:
        """The latest one whose digest is missing or out of date, if there is any."""
        with self.db:
            digest_table.fill(self, 1, but_day)

    def rename_player(self, old_name: str, player: Player, state: dict[str, str]) -> None:
        """`state` is stored with it, all or nothing."""
        new_key, old_key = name_key(player.name), name_key(old_name)
        with self.db:
            self.db.execute(
                "UPDATE players SET key = ?, profile = ? WHERE key = ?",
                [new_key, json.dumps(asdict(player)), old_key],
            )
            query = f"UPDATE events SET player = ? WHERE seq IN ({ONE_PLAYERS})"
            self.db.execute(query, [new_key, old_key])
            self.db.executemany("INSERT OR REPLACE INTO state VALUES (?, ?)", state.items())

    def delete_player(self, player: str) -> None:
        self.delete_events(player, self.last_seq())
        self.delete_profile(player, {})
        self.db.execute("VACUUM")
        self.empty_log()

    def delete_profile(self, player: str, state: dict[str, str]) -> None:
        """`state` is stored with it, all or nothing."""
        with self.db:
            self.db.execute("DELETE FROM players WHERE key = ?", [name_key(player)])
            self.db.execute("DELETE FROM state WHERE key = 'player' AND value = ?", [player])
            self.db.executemany("INSERT OR REPLACE INTO state VALUES (?, ?)", state.items())

    def delete_events(self, player: str, last_seq: int, limit: int = -1) -> int:
        """Returns how many went."""
        with self.db:
            query = f"DELETE FROM events WHERE seq IN ({ONE_PLAYERS} AND seq <= ? LIMIT ?)"
            return self.db.execute(query, [name_key(player), last_seq, limit]).rowcount

    def empty_log(self, wait_s: float = BUSY_WAIT_S) -> bool:
        """The write-ahead log holds copies of what has been deleted. False while it is read."""
        self.db.execute(f"PRAGMA busy_timeout = {round(1000 * wait_s)}")
        try:
            return not self.db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
        finally:
            self.db.execute(f"PRAGMA busy_timeout = {round(1000 * BUSY_WAIT_S)}")

    def date_boot(self, now: Stamp, dated_too: bool = False) -> bool:
        """Give this boot's undated events their real time, and its last day's the present zone.

        True if that changed any.
        """
        boot = {"boot": now.unix_s - now.uptime_s, "offset": now.utc_offset_s, "id": now.boot_id}
        with self.db:
            dated = self.db.execute(
                "UPDATE events SET unix_s = :boot + uptime_s, utc_offset_s = :offset,"
                " day = date(:boot + uptime_s + :offset, 'unixepoch'), date_known = 1"
                f" WHERE boot_id = :id {'' if dated_too else 'AND NOT date_known'}",
                boot,
            )
            moved = self.db.execute(
                "UPDATE events SET utc_offset_s = :offset,"
                " day = date(unix_s + :offset, 'unixepoch')"
                " WHERE day >= date(:since, 'unixepoch', '-1 day')"  # only so as to use the index
                " AND unix_s >= :since AND boot_id = :id AND utc_offset_s != :offset",
                boot | {"since": now.unix_s - DAY_S},
            )
        return dated.rowcount + moved.rowcount > 0
