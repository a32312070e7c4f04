"""history.db's tables, and opening a file of any released format."""

import sqlite3
from pathlib import Path

from device.store.history import ledger, upgrade
from device.store.rows import DamageError
from models.samples import InputError

# Step N takes a file from format N to N + 1. A released step is never edited.
MIGRATIONS = (
    """
    CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL);
    INSERT INTO state VALUES ('id', lower(hex(randomblob(6))));
    CREATE TABLE players (key TEXT PRIMARY KEY, profile TEXT NOT NULL);
    CREATE TABLE events (
        seq INTEGER PRIMARY KEY AUTOINCREMENT,
        player TEXT NOT NULL,
        type TEXT NOT NULL,
        day TEXT NOT NULL,
        boot_id TEXT NOT NULL,
        uptime_s REAL NOT NULL,
        unix_s REAL NOT NULL,
        utc_offset_s INTEGER NOT NULL,
        date_known INTEGER NOT NULL,
        body TEXT NOT NULL,
        crc INTEGER NOT NULL
    );
    CREATE INDEX events_by_day ON events (day, player, type);
    CREATE INDEX undated_events ON events (boot_id) WHERE NOT date_known;
    """,
    # Players also go by an id, and no longer by their name: see upgrade.py.
    f"""
    CREATE TABLE records {ledger.COLUMNS};
    CREATE INDEX records_by_day ON records (player, day);
    """,
)
FORMAT = len(MIGRATIONS)
IMPLAUSIBLE_FORMAT = 1000


def check_format(db: sqlite3.Connection, path: Path) -> int:
    """The file's, which is 0 until it has tables."""
    found: int = db.execute("PRAGMA user_version").fetchone()[0]
    if not 0 <= found < IMPLAUSIBLE_FORMAT:
        raise DamageError("its format number is garbled")
    if found > FORMAT:
        raise InputError(f"{path}: history format {found} is newer than this armcoach; upgrade it")
    return found


def prepare_to_write(db: sqlite3.Connection, found_format: int) -> int:
    """Returns the format that the file then has."""
    # WAL lets `history` read meanwhile. FULL puts each commit on the card before it returns.
    db.execute("PRAGMA journal_mode = WAL")
    db.execute("PRAGMA synchronous = FULL")
    db.execute("PRAGMA secure_delete = ON")  # overwritten, not just marked free
    if found_format < FORMAT:
        with db:
            db.executescript(f"BEGIN; {''.join(MIGRATIONS[found_format:])}")
            upgrade.complete(db)
            db.execute(f"PRAGMA user_version = {FORMAT}")
    return FORMAT


def prepare_to_read(db: sqlite3.Connection, found_format: int) -> None:
    """An older file stays as it is. Copies of its small tables, in memory, hide them."""
    if 0 < found_format < FORMAT:
        with db:
            db.execute("PRAGMA temp_store = MEMORY")
            for table in ("players", "state"):
                db.execute(f"CREATE TEMP TABLE {table} AS SELECT * FROM main.{table}")
            upgrade.give_ids(db)


def lend_records(db: sqlite3.Connection) -> None:
    """For an older file that is only read. It takes a pass over the throws, so not unasked."""
    was_in_transaction = db.in_transaction
    db.execute(f"CREATE TEMP TABLE records {ledger.COLUMNS}")
    upgrade.give_stints(db)
    if not was_in_transaction:
        db.commit()
