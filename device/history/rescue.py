"""Sets a damaged history aside, untouched, and saves what can still be read from it."""

import json
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import Any

from device.history.store import Store

_COMPANIONS = ("", "-wal", "-shm")
_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# Checking a larger file would slow every start. Its damage shows when it is met, or to `doctor`.
CHECK_UP_TO_BYTES = 4_000_000
# After this many unreadable rows in a row, the rest of the table is given up.
MOST_MISSES = 5000


class DamageError(sqlite3.DatabaseError):
    pass


def is_damage(error: Exception) -> bool:
    if isinstance(error, DamageError | json.JSONDecodeError):
        return True
    # The second test is for a text cell that is no longer UTF-8.
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE_CODES or "decode" in str(error)


def check(path: Path) -> None:
    """Raises if the file is damaged. It only reads, so a damaged file stays as it was found."""
    with closing(Store(path, read_only=True)) as store:
        if (verdict := store.db.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
            raise DamageError(verdict)


def set_aside(path: Path) -> Path:
    """Move it to a name that is free, and start a new one from its readable rows."""
    names = (path.with_name(f"{path.stem}.damaged-{number}.db") for number in count(1))
    aside = next(name for name in names if not name.exists())
    for suffix in _COMPANIONS:
        with suppress(FileNotFoundError):
            os.rename(f"{path}{suffix}", f"{aside}{suffix}")
    with closing(Store(path)) as fresh, tempfile.TemporaryDirectory(dir=path.parent) as folder:
        # Opening a database can write to it, so work on a copy.
        for suffix in _COMPANIONS[:2]:
            with suppress(OSError):
                shutil.copyfile(f"{aside}{suffix}", f"{folder}/copy{suffix}")
        with closing(sqlite3.connect(f"{folder}/copy")) as damaged, fresh.db:
            with suppress(sqlite3.Error):
                damaged.execute("PRAGMA writable_schema = ON")  # or a cut file will not open
            # The id stays behind: numbers may be used again, and phones must know that.
            for table in ("players", "events", "state"):
                for row in _readable_rows(damaged, table):
                    if row[0] != "id":
                        marks = ",".join("?" * len(row))
                        fresh.db.execute(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", row)
    return aside


def _readable_rows(db: sqlite3.Connection, table: str) -> Iterator[tuple[Any, ...]]:
    rowid = misses = 0
    while misses < MOST_MISSES:
        rowid += 1
        try:
            query = f"SELECT rowid, * FROM {table} WHERE rowid >= ? LIMIT 1"
            if (row := db.execute(query, [rowid]).fetchone()) is None:
                return
            if table != "state":
                json.loads(row[-1])
        except (sqlite3.Error, ValueError, TypeError):
            misses += 1
        else:
            rowid, misses = max(row[0], rowid), 0
            yield row[1:]
