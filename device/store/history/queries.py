"""What can be asked of history.db. Every method may raise sqlite3.Error."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from typing import Any

from device.store.dates import Stamp
from device.store.players import Player
from device.store.rows import MERGED, Entry, check_body, read_profile

_ENTRY = "seq, player, boot_id, uptime_s, unix_s, utc_offset_s, date_known, body, crc"
# Scanning the index spares reading every event from the card.
ONE_PLAYERS = "SELECT seq FROM events INDEXED BY events_by_day WHERE player = ?"
# Each day that has events, in order, between two. Going by this list seeks once a day in the
# index, where BETWEEN would step through every throw to find the few events of another type.
_DAYS = """(
    WITH RECURSIVE span(first, last) AS (VALUES (?, ?)), days(day) AS (
        SELECT (SELECT min(day) FROM events WHERE day >= first) FROM span
        UNION ALL
        SELECT (SELECT min(day) FROM events WHERE day > days.day) FROM days, span WHERE day < last
    ) SELECT day FROM days, span WHERE day <= last
)"""
_OWN = f"boot_id NOT LIKE '{MERGED}%'"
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
        return self.db.execute(
            "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'events'"
        ).fetchone()[0]

    def first_seq_on(self, day: str) -> int | None:
        return self.db.execute("SELECT min(seq) FROM events WHERE day = ?", [day]).fetchone()[0]

    def last_day(self) -> str | None:
        return self.db.execute("SELECT max(day) FROM events").fetchone()[0]

    def first_dated_day(self, player: Player, types: Sequence[str]) -> str | None:
        where = f"day = listed.day AND player = ? AND {_among(types)} AND date_known"
        found = f"EXISTS (SELECT 1 FROM events WHERE {where})"
        query = f"SELECT day FROM {_DAYS} AS listed WHERE {found} LIMIT 1"
        row = self.db.execute(query, [*_ALL_TIME, player.key, *types]).fetchone()
        return row[0] if row else None

    def has_undated(
        self, player: Player, types: Sequence[str], first_day: str, last_day: str
    ) -> bool:
        where = f"day BETWEEN ? AND ? AND player = ? AND NOT date_known AND {_among(types)}"
        found = self.db.execute(
            f"SELECT 1 FROM events WHERE {where}", [first_day, last_day, player.key, *types]
        )
        return found.fetchone() is not None

    def days_of(self, player: Player, limit: int) -> list[tuple[str, int]]:
        """The latest days on which they have events, with how many."""
        query = "SELECT day, count(*) FROM events WHERE player = ? GROUP BY day ORDER BY day DESC"
        return self.db.execute(f"{query} LIMIT ?", [player.key, limit]).fetchall()

    def latest_seqs(self, player: Player, but_type: str, limit: int) -> list[int]:
        """From the index, since their latest may lie behind a season of other players' events."""
        query = f"{ONE_PLAYERS} AND type != ? ORDER BY +seq DESC LIMIT ?"
        return [seq for (seq,) in self.db.execute(query, [player.key, but_type, limit])]

    def named_files(self) -> list[tuple[str, str]]:
        """Each recording and taught reference, after the key of the player whose it is."""
        file = "coalesce(json_extract(body, '$.file'), json_extract(body, '$.reference'))"
        naming = "SELECT seq FROM events INDEXED BY events_by_day WHERE type IN (?, ?)"
        query = f"SELECT player, {file} FROM events WHERE seq IN ({naming}) AND {_OWN}"
        return self.db.execute(query, ["recording", "taught"]).fetchall()

    def values(
        self,
        player: Player,
        types: Sequence[str],
        keys: Sequence[str],
        first_day: str,
        last_day: str,
    ) -> Iterator[tuple[Any, ...]]:
        """Each event's day and these keys' values: far cheaper than whole events."""
        picks = ", ".join("json_extract(body, ?)" for _ in keys)
        where = f"day IN {_DAYS} AND player = ? AND {_among(types)}"
        query = f"SELECT day, {picks} FROM events WHERE {where} ORDER BY day"
        paths = [f"$.{key}" for key in keys]
        return self.db.execute(query, [*paths, first_day, last_day, player.key, *types])

    def entries(
        self,
        after_seq: int = 0,
        player: Player | None = None,
        types: Sequence[str] = (),
        first_day: str | None = None,
        last_day: str | None = None,
        newest_first: bool = False,
        limit: int = -1,
        but_type: str | None = None,
        last_seq: int | None = None,
        seqs: Sequence[int] | None = None,
        own: bool = False,
    ) -> Iterator[Entry]:
        """Days are YYYY-MM-DD, local. `own` leaves out what was merged in, which is no news."""
        tests: dict[str, Any] = {
            "seq > ?": after_seq or None,
            "seq <= ?": last_seq,
            "type != ?": but_type,
        }
        if player and types:  # these may be few and far between, so seek them
            theirs = f"day IN {_DAYS} AND player = ? AND {_among(types)}"
            where = [f"seq IN (SELECT seq FROM events WHERE {theirs})"]
            values = [first_day or _ALL_TIME[0], last_day or _ALL_TIME[1], player.key, *types]
        else:
            where, values = [_among(types)] if types else [], list(types)
            tests["player = ?"] = player and player.key
            tests |= {"day >= ?": first_day, "day <= ?": last_day}
        tests = {test: value for test, value in tests.items() if value is not None}
        where += tests
        where += [] if seqs is None else [f"seq IN ({','.join(f'{seq:d}' for seq in seqs)})"]
        where += [_OWN] * own
        where += ["+player IN (SELECT key FROM players)"]  # the others' are being deleted
        query = (
            f"SELECT {_ENTRY} FROM events WHERE {' AND '.join(where)}"
            f" ORDER BY seq {'DESC' if newest_first else ''} LIMIT ?"
        )
        players = {each.key: each for each in self.players()}
        for seq, key, *stamp, known, body, crc in self.db.execute(
            query, [*values, *tests.values(), limit]
        ):
            check_body(body, crc)
            boot_id, uptime_s, unix_s, utc_offset_s = stamp
            when = Stamp(boot_id, uptime_s, unix_s, utc_offset_s, bool(known))
            yield Entry(seq, players[key], when, json.loads(body))


def _among(types: Sequence[str]) -> str:
    return f"type IN ({','.join('?' * len(types))})"
