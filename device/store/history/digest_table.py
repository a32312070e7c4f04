"""Keeps each day's digest in history.db, so that neither a start nor a chart reads old throws.

The table is a cache, and no part of the file's format. Triggers mark a day as out of date whoever
changes its events, an older armcoach included, and such a day is worked out from its events.
"""

import json
import sqlite3
import zlib
from typing import Any

import numpy as np

from device.store.history.digest import COUNTED, RECIPE, Day, Digest, work_out
from device.store.history.queries import Queries
from device.store.players import Player

_RECIPE = zlib.crc32(repr(RECIPE).encode())
_MARK_NEW = f"""
    INSERT INTO digests (player, day) SELECT new.player, new.day WHERE new.type IN {COUNTED}
    ON CONFLICT (player, day) DO UPDATE SET recipe = 0 WHERE recipe;
"""
# A deleted player's name and figures must go with their last event.
_DROP_OLD = f"""
    DELETE FROM digests WHERE player = old.player AND day = old.day;
    INSERT INTO digests (player, day) SELECT player, day FROM events
    WHERE day = old.day AND player = old.player AND type IN {COUNTED} LIMIT 1;
"""
_CREATE = f"""
    CREATE TABLE digests (
        player TEXT NOT NULL,
        day TEXT NOT NULL,
        recipe INTEGER NOT NULL DEFAULT 0,
        crc INTEGER,
        packed BLOB,
        PRIMARY KEY (player, day)
    );
    CREATE INDEX digests_by_recipe ON digests (recipe, day);
    INSERT INTO digests (player, day)
    SELECT DISTINCT player, day FROM events WHERE type IN {COUNTED};
    CREATE TRIGGER digest_added AFTER INSERT ON events BEGIN {_MARK_NEW} END;
    CREATE TRIGGER digest_deleted AFTER DELETE ON events WHEN old.type IN {COUNTED}
    BEGIN {_DROP_OLD} END;
    CREATE TRIGGER digest_changed AFTER UPDATE ON events WHEN old.type IN {COUNTED}
    BEGIN {_DROP_OLD} {_MARK_NEW} END;
"""


def create(history: Queries) -> None:
    """Unless it is there. A card with no room for it still has a history that can be read."""
    if not _exists(history):
        try:
            history.db.executescript(f"BEGIN; {_CREATE} COMMIT;")
        except sqlite3.OperationalError:
            history.db.rollback()


def fill(history: Queries, most_days: int, but_day: str = "") -> None:
    """Brings digests up to date, the latest first. The caller commits."""
    if not _exists(history):
        return
    due = history.db.execute(
        "SELECT player, day FROM digests WHERE (recipe < :recipe OR recipe > :recipe)"
        " AND day != :but_day ORDER BY day DESC LIMIT :most_days",
        {"recipe": _RECIPE, "but_day": but_day, "most_days": most_days},
    )
    for player, day in due.fetchall():
        history.db.execute("DELETE FROM digests WHERE player = ? AND day = ?", [player, day])
        try:
            found = [_pack(digest) for _, digest in work_out(history, player, day, day)]
        except (sqlite3.DatabaseError, ValueError, TypeError):
            found = [b""]  # a garbled day is left to whoever asks for it, and holds up no other
        for packed in found:
            row = player, day, _RECIPE, zlib.crc32(packed), packed or None
            history.db.execute("INSERT INTO digests VALUES (?, ?, ?, ?, ?)", row)


def read(history: Queries, player: Player, first_day: str, last_day: str) -> dict[str, Digest]:
    """For each day that has a throw or a serve."""
    if not _exists(history):
        return dict(work_out(history, player.key, first_day, last_day))
    rows = history.db.execute(
        "SELECT day, recipe, crc, packed FROM digests WHERE player = ? AND day BETWEEN ? AND ?",
        [player.key, first_day, last_day],
    )
    digests = {}
    for day, recipe, crc, packed in rows:
        if recipe == _RECIPE and isinstance(packed, bytes) and zlib.crc32(packed) == crc:
            digests[day] = _unpack(packed)
        else:
            digests.update(work_out(history, player.key, day, day))
    return digests


def _exists(history: Queries) -> bool:
    return bool(history.db.execute("SELECT 1 FROM sqlite_master WHERE name = 'digests'").fetchall())


def _pack(digest: Digest) -> bytes:
    """A line of JSON, and then the angles' bytes."""
    counts = {angle: len(values) for angle, values in digest.angles_deg.items()}
    figures = vars(digest) | {"totals": vars(digest.totals), "angles_deg": counts}
    angles = (values.tobytes() for values in digest.angles_deg.values())
    return b"".join([json.dumps(figures, separators=(",", ":")).encode(), b"\n", *angles])


def _unpack(packed: bytes) -> Digest:
    line, _, angles = packed.partition(b"\n")
    figures: dict[str, Any] = json.loads(line)
    rest, angles_deg = np.frombuffer(angles, "<f8"), {}
    for angle, count in figures["angles_deg"].items():
        angles_deg[angle], rest = rest[:count], rest[count:]
    figures.update(totals=Day(**figures["totals"]), angles_deg=angles_deg)
    return Digest(**figures)
