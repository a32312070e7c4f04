"""What can be asked of history.db. Every method may raise sqlite3.Error."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from device.store.dates import Stamp
from device.store.players import Player, name_key
from device.store.rows import Entry, check_body, read_profile

_ENTRY = "seq, player, boot_id, uptime_s, unix_s, utc_offset_s, date_known, body, crc"
# Scanning the index spares reading every event from the card.
ONE_PLAYERS = "SELECT seq FROM events INDEXED BY events_by_day WHERE player = ?"
# In the state, as JSON: by player, the last of their events that are still to be deleted.
DELETING_KEY = "deleting"
# Each day that has events, in order, between two. Going by this list seeks once a day in the
# index, where BETWEEN would step through every throw to find the few events of another type.
_DAYS = """(
    WITH RECURSIVE span(first, last) AS (VALUES (?, ?)), days(day) AS (
        SELECT (SELECT min(day) FROM events WHERE day >= first) FROM span
        UNION ALL
        SELECT (SELECT min(day) FROM events WHERE day > days.day) FROM days, span WHERE day < last
    ) SELECT day FROM days, span WHERE day <= last
)"""
_ALL_TIME = "0000-00-00", "9999-99-99"


class Queries:
    def __init__(self, db: sqlite3.Connection) -> None:
        self.db = db

    def state(self) -> dict[str, str]:
        return dict(self.db.execute("SELECT key, value FROM state"))

    def players(self) -> list[Player]:
        rows = self.db.execute("SELECT profile FROM players ORDER BY rowid")
        return [read_profile(profile) for (profile,) in rows]

    def last_seq(self) -> int:
        """Numbers are never used twice, even after their events are deleted."""
        return self.db.execute("SELECT coalesce(max(seq), 0) FROM sqlite_sequence").fetchone()[0]

    def first_seq_on(self, day: str) -> int | None:
        return self.db.execute("SELECT min(seq) FROM events WHERE day = ?", [day]).fetchone()[0]

    def last_day(self) -> str | None:
        return self.db.execute("SELECT max(day) FROM events").fetchone()[0]

    def first_dated_day(self, player: str, types: Sequence[str]) -> str | None:
        where = f"day = listed.day AND player = ? AND {_among(types)} AND date_known"
        found = f"EXISTS (SELECT 1 FROM events WHERE {where})"
        query = f"SELECT day FROM {_DAYS} AS listed WHERE {found} LIMIT 1"
        row = self.db.execute(query, [*_ALL_TIME, name_key(player), *types]).fetchone()
        return row[0] if row else None

    def has_undated(self, player: str, types: Sequence[str], first_day: str, last_day: str) -> bool:
        where = f"day BETWEEN ? AND ? AND player = ? AND NOT date_known AND {_among(types)}"
        found = self.db.execute(
            f"SELECT 1 FROM events WHERE {where}", [first_day, last_day, name_key(player), *types]
        )
        return found.fetchone() is not None

    def days_of(self, player: str, limit: int) -> list[tuple[str, int]]:
        """The latest days on which they have events, with how many."""
        where, order = "player = ? AND +seq > ?", "GROUP BY day ORDER BY day DESC"
        query = f"SELECT day, count(*) FROM events WHERE {where} {order} LIMIT ?"
        return self.db.execute(query, [*self._not_deleted(player), limit]).fetchall()

    def latest_seqs(self, player: str, but_type: str, limit: int) -> list[int]:
        """From the index, since their latest may lie behind a season of other players' events."""
        query = f"{ONE_PLAYERS} AND +seq > ? AND type != ? ORDER BY +seq DESC LIMIT ?"
        rows = self.db.execute(query, [*self._not_deleted(player), but_type, limit])
        return [seq for (seq,) in rows]

    def count_of(self, player: str) -> int:
        query = "SELECT count(*) FROM events WHERE player = ?"
        return self.db.execute(query, [name_key(player)]).fetchone()[0]

    def deleting(self) -> dict[str, int]:
        """Such events are no longer read, whether as theirs or as a namesake's."""
        row = self.db.execute("SELECT value FROM state WHERE key = ?", [DELETING_KEY]).fetchone()
        return json.loads(row[0]) if row else {}

    def _not_deleted(self, player: str) -> tuple[str, int]:
        """For `player = ? AND +seq > ?`. The plus keeps SQLite to the index of days."""
        return name_key(player), self.deleting().get(name_key(player), 0)

    def values(
        self, player: str, types: Sequence[str], keys: Sequence[str], first_day: str, last_day: str
    ) -> Iterator[tuple[Any, ...]]:
        """Each event's day and these keys' values: far cheaper than whole events."""
        picks = ", ".join("json_extract(body, ?)" for _ in keys)
        where = f"day IN {_DAYS} AND player = ? AND +seq > ? AND {_among(types)}"
        query = f"SELECT day, {picks} FROM events WHERE {where} ORDER BY day"
        paths = [f"$.{key}" for key in keys]
        whose = self._not_deleted(player)
        return self.db.execute(query, [*paths, first_day, last_day, *whose, *types])

    def entries(
        self,
        after_seq: int = 0,
        player: str | None = None,
        types: Sequence[str] = (),
        first_day: str | None = None,
        last_day: str | None = None,
        newest_first: bool = False,
        limit: int = -1,
        but_type: str | None = None,
        last_seq: int | None = None,
        seqs: Sequence[int] | None = None,
    ) -> Iterator[Entry]:
        """Days are YYYY-MM-DD, local."""
        tests: dict[str, Any] = {
            "seq > ?": after_seq or None,
            "seq <= ?": last_seq,
            "type != ?": but_type,
        }
        if player and types:  # these may be few and far between, so seek them
            theirs = f"day IN {_DAYS} AND player = ? AND {_among(types)}"
            where = [f"seq IN (SELECT seq FROM events WHERE {theirs})"]
            values = [first_day or _ALL_TIME[0], last_day or _ALL_TIME[1], name_key(player), *types]
        else:
            where, values = [_among(types)] if types else [], list(types)
            tests["player = ?"] = player and name_key(player)
            tests |= {"day >= ?": first_day, "day <= ?": last_day}
        tests = {test: value for test, value in tests.items() if value is not None}
        where += tests
        where += [] if seqs is None else [f"seq IN ({','.join(f'{seq:d}' for seq in seqs)})"]
        deleting = self.deleting()
        where += ["NOT (player = ? AND +seq <= ?)"] * len(deleting)
        query = (
            f"SELECT {_ENTRY} FROM events WHERE {' AND '.join(where) or 1}"
            f" ORDER BY seq {'DESC' if newest_first else ''} LIMIT ?"
        )
        names = {name_key(p.name): p.name for p in self.players()}
        for seq, key, *stamp, known, body, crc in self.db.execute(
            query, [*values, *tests.values(), *chain(*deleting.items()), limit]
        ):
            check_body(body, crc)
            boot_id, uptime_s, unix_s, utc_offset_s = stamp
            when = Stamp(boot_id, uptime_s, unix_s, utc_offset_s, bool(known))
            yield Entry(seq, names.get(key, key), when, json.loads(body))


def _among(types: Sequence[str]) -> str:
    return f"type IN ({','.join('?' * len(types))})"
