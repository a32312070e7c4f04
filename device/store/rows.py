"""An event and a profile as rows of history.db, and back."""

import json
import sqlite3
import zlib
from dataclasses import asdict, dataclass, fields
from datetime import datetime, timedelta, timezone
from typing import Any

from device.store.dates import Stamp
from device.store.players import Player
from models.events import Event
from models.samples import ARMS

MERGED = "~"  # begins the boot id of an event that another device stored


class DamageError(sqlite3.DatabaseError):
    """SQLite checks its own structures, but not what is in a cell."""


@dataclass(frozen=True)
class Entry:
    seq: int
    player: Player
    stamp: Stamp
    body: Event

    def event(self) -> Event:
        event = self.body.copy()
        event["seq"], event["player"] = self.seq, self.player.name
        event["player_id"] = self.player.id
        event["time"] = local_time(self.stamp).isoformat(timespec="seconds")
        event["date_known"] = self.stamp.known
        return event


def local_time(stamp: Stamp) -> datetime:
    return datetime.fromtimestamp(stamp.unix_s, timezone(timedelta(seconds=stamp.utc_offset_s)))


def local_day(stamp: Stamp) -> str:
    return local_time(stamp).date().isoformat()


def check_body(body: Any, crc: Any) -> None:
    if not isinstance(body, str) or zlib.crc32(body.encode()) != crc:
        raise DamageError("an event does not match its checksum")


def read_profile(text: str) -> Player:
    known = {field.name for field in fields(Player)}
    try:
        profile = {key: value for key, value in json.loads(text).items() if key in known}
        player = Player(**profile)
    except (ValueError, TypeError, AttributeError):
        player = None
    if player is None or player.arm not in ARMS:
        raise DamageError("a player's profile is garbled")
    return player


def profile_row(player: Player) -> tuple[str, str]:
    return player.key, json.dumps(asdict(player))


def body_text(body: Event) -> str:
    return json.dumps(body, separators=(",", ":"))


def mark_of(seq: int, body: str, known_unix_s: float | None) -> str:
    """An id for what began with this event. Format 1 has none, in a history or in its exports."""
    place = f"{seq} {'' if known_unix_s is None else int(known_unix_s)}"
    return f"{zlib.crc32(body.encode()):08x}{zlib.crc32(place.encode()):08x}"


def event_row(entry: Entry) -> tuple[Any, ...]:
    stamp, body = entry.stamp, body_text(entry.body)
    return (
        entry.seq, entry.player.key, entry.body["type"], local_day(stamp),
        stamp.boot_id, stamp.uptime_s, stamp.unix_s, stamp.utc_offset_s, stamp.known,
        body, zlib.crc32(body.encode()),
    )  # fmt: skip
