"""history.db's table of records. The caller commits, and every function may raise sqlite3.Error."""

import json
import sqlite3
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta

from device.store.history import walk_through
from device.store.history.past_stints import PastThrow, stints_of
from device.store.players import Player
from device.store.records import STINT, as_text, outranks
from device.store.rows import check_body, mark_of
from models.samples import Record

# A row that changes gets a new serial, so a phone can ask for what is new.
COLUMNS = """(
    serial INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    player TEXT NOT NULL,
    day TEXT NOT NULL,
    body TEXT NOT NULL,
    crc INTEGER NOT NULL
)"""
CELLS = 6


def put(db: sqlite3.Connection, records: Iterable[Record]) -> None:
    for record in records:
        if outranks(record, find(db, record["id"])):
            text = as_text(record)
            row = record["id"], record["player"], record["day"], text, zlib.crc32(text.encode())
            db.execute("INSERT OR REPLACE INTO records VALUES (NULL, ?, ?, ?, ?, ?)", row)


def find(db: sqlite3.Connection, record_id: str) -> Record | None:
    return next((record for _, record in _rows(db, "id = ?", record_id)), None)


def of_days(db: sqlite3.Connection, ids: Collection[str], first: str, last: str) -> list[Record]:
    where = f"player IN ({','.join('?' * len(ids))}) AND day BETWEEN ? AND ?"
    return [record for _, record in _rows(db, where, *ids, first, last)]


def having(db: sqlite3.Connection, key: str, value: str) -> list[Record]:
    text = as_text({key: value})[1:-1]
    return [record for _, record in _rows(db, "instr(body, ?)", text)]


def after(db: sqlite3.Connection, serial: int, first_day: str) -> Iterator[tuple[int, Record]]:
    return _rows(db, "serial > ? AND day >= ? ORDER BY serial", serial, first_day)


def last_serial(db: sqlite3.Connection) -> int:
    return db.execute("SELECT coalesce(max(serial), 0) FROM records").fetchone()[0]


def add_past_stints(db: sqlite3.Connection, players: Iterable[Player]) -> None:
    """For each day whose throws have none."""
    covered = set()
    for _, stint in _rows(db, "instr(body, ?)", f'"kind":"{STINT}"'):
        spilt = date.fromisoformat(stint["day"]) + timedelta("match" in stint)  # past midnight
        covered |= {(stint["player"], day) for day in (stint["day"], spilt.isoformat())}
    query = """
        SELECT player, seq, body, day, unix_s, date_known,
            json_extract(body, '$.kind', '$.game', '$.tempo_s', '$.peak_speed_dps')
        FROM events WHERE type IN ('throw', 'action') AND json_valid(body) ORDER BY seq
    """
    throws = defaultdict(list)
    for key, seq, body, day, unix_s, known, picked in db.execute(query):
        kind, game, *pace = json.loads(picked)
        if kind in (None, "throw") and not walk_through.is_unhurried(*pace):
            mark = mark_of(seq, body, unix_s if known else None)
            throws[key].append(PastThrow(mark, day, unix_s, bool(game)))
    for player in players:
        bare = (t for t in throws[player.key] if not any((i, t.day) in covered for i in player.ids))
        put(db, stints_of(player.id, player.age, bare))


def _rows(db: sqlite3.Connection, where: str, *values: object) -> Iterator[tuple[int, Record]]:
    for serial, body, crc in db.execute(
        f"SELECT serial, body, crc FROM records WHERE {where}", values
    ):
        check_body(body, crc)
        yield serial, json.loads(body)
