"""Gives the rows of format 1 what they lack, whether they were opened, only read, or rescued."""

import json
import re
import sqlite3
from dataclasses import asdict, replace

from device.store.dates import Stamp
from device.store.history import ledger
from device.store.players import UNNAMED, Player, name_key, new_id, unused_name, visible
from device.store.rows import mark_of, profile_row, read_profile

WEARER_KEY = "player"
GAME_KEY = "game"
READERS_KEY = "reader_phones"  # JSON: the id of each one's player, by address
_OLD_DELETING_KEY = "deleting"  # JSON: by name, the last event that was still to be deleted
DELETING_KEY = "deleting_keys"  # JSON: whose events are still to be deleted


def complete(db: sqlite3.Connection) -> None:
    _finish_old_deletions(db)
    _move_game(db)
    give_ids(db)
    give_stints(db)


def give_stints(db: sqlite3.Connection) -> None:
    profiles = db.execute("SELECT profile FROM players").fetchall()
    ledger.add_past_stints(db, [read_profile(text) for (text,) in profiles])


def _move_game(db: sqlite3.Connection) -> None:
    """A game was the wearer's, and is now the device's."""
    wearer = _state(db).get(WEARER_KEY, "")
    profiles = [json.loads(text) for (text,) in db.execute("SELECT profile FROM players")]
    playing = [p for p in profiles if p.get("game_day") and wearer in ("", p["name"])]
    query = "SELECT boot_id, uptime_s, unix_s, utc_offset_s, date_known FROM events"
    if playing and (last := db.execute(f"{query} ORDER BY seq DESC").fetchone()):
        active = playing[0].get("game_active") or asdict(Stamp(*last))
        game = {"id": new_id(), "day": playing[0]["game_day"], "began": active, "active": active}
        db.execute("INSERT OR REPLACE INTO state VALUES (?, ?)", [GAME_KEY, json.dumps(game)])


def _finish_old_deletions(db: sqlite3.Connection) -> None:
    for key, last_seq in json.loads(_state(db).get(_OLD_DELETING_KEY, "{}")).items():
        db.execute("DELETE FROM events WHERE player = ? AND seq <= ?", [key, last_seq])
    db.execute("DELETE FROM state WHERE key = ?", [_OLD_DELETING_KEY])


def give_ids(db: sqlite3.Connection) -> None:
    """No event is rewritten, which would take a Zero minutes. Their old key stays theirs."""
    state, rows = _state(db), dict(db.execute("SELECT key, profile FROM players ORDER BY rowid"))
    query = "SELECT player, min(seq) FROM events INDEXED BY events_by_day GROUP BY player"
    first_seqs = dict(db.execute(query))
    gone = {
        *json.loads(state.get(_OLD_DELETING_KEY, "{}")),
        *json.loads(state.get(DELETING_KEY, "[]")),
    }
    players = {key: read_profile(text) for key, text in rows.items() if "id" in json.loads(text)}
    ids = {}
    for key in [*rows, *sorted(first_seqs.keys() - rows.keys() - gone)]:
        if key in players:
            continue
        if key not in rows and re.fullmatch("[0-9a-f]{16}", key):  # damage took the profile
            player = Player(UNNAMED, id=key)
        else:
            player = read_profile(rows[key]) if key in rows else Player(key)
            first_id = _first_id(db, first_seqs.get(key)) or mark_of(0, key + state["id"], None)
            player = replace(player, id=first_id, old_key=key)
            ids[player.name] = ids[key] = player.id
        name = visible(player.name) if name_key(player.name) else UNNAMED
        players[key] = replace(player, name=unused_name(name, players.values()))
        if not db.execute(
            "UPDATE players SET profile = ? WHERE key = ?", profile_row(players[key])[::-1]
        ).rowcount:
            db.execute("INSERT INTO players VALUES (?, ?)", profile_row(players[key]))
    readers = {a: ids.get(n, n) for a, n in json.loads(state.get(READERS_KEY, "{}")).items()}
    wearer = state.get(WEARER_KEY, "")
    for key, value in ((READERS_KEY, json.dumps(readers)), (WEARER_KEY, ids.get(wearer, wearer))):
        db.execute("UPDATE state SET value = ? WHERE key = ?", [value, key])


def _first_id(db: sqlite3.Connection, seq: int | None) -> str:
    query = "SELECT seq, body, iif(date_known, unix_s, NULL) FROM events WHERE seq = ?"
    return mark_of(*db.execute(query, [seq]).fetchone()) if seq else ""


def _state(db: sqlite3.Connection) -> dict[str, str]:
    return dict(db.execute("SELECT key, value FROM state"))
