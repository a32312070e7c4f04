"""Sets a damaged history aside, untouched, and saves what can still be read from it."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import Any

from device.store.history.database import Store
from device.store.rows import DamageError, check_body, read_profile

_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# Checking a larger file would slow every start. Its damage shows when it is met, or to `doctor`.
CHECK_UP_TO_BYTES = 2_000_000
# After this many unreadable rows in a row, the rest of the table is given up.
MOST_MISSES = 5000


def is_damage(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    garbled_cell = "decode" in str(error) or "malformed JSON" in str(error)
    return isinstance(error, DamageError) or code in _DAMAGE_CODES or garbled_cell


def check(path: Path) -> None:
    """Raises if the file is damaged. It only reads, so a damaged file stays as it was found."""
    with closing(Store(path, read_only=True)) as store:
        if (verdict := store.db.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
            raise DamageError(verdict)
        if store.format:
            store.players()
            for body, crc in store.db.execute("SELECT body, crc FROM events"):
                check_body(body, crc)


def set_aside(path: Path) -> Path:
    """Replace the file by its readable rows. Returns where the damaged one now is.

    Nothing moves until the new file is whole, and `resume` completes a swap that was cut off.
    """
    work = path.with_suffix(".rescue")
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir()
    try:
        # Opening a database can write to it, so read a copy.
        for suffix in ("", "-wal"):
            with suppress(FileNotFoundError):
                shutil.copyfile(f"{path}{suffix}", work / f"damaged{suffix}")
        _salvage(work / "damaged", work / "sound")
        (work / "sound").rename(_rescued(path))
    finally:
        shutil.rmtree(work, ignore_errors=True)
    return _swap(path)


def resume(path: Path) -> Path | None:
    return _swap(path) if _rescued(path).exists() else None


def _rescued(path: Path) -> Path:
    return path.with_suffix(".rescued.db")


def _swap(path: Path) -> Path:
    names = (path.with_suffix(f".damaged-{number}.db") for number in count(1))
    aside = next(name for name in names if not name.exists())
    for suffix in ("-wal", "-shm", ""):
        with suppress(FileNotFoundError):
            os.rename(f"{path}{suffix}", f"{aside}{suffix}")
    _rescued(path).rename(path)
    return aside if aside.exists() else path.parent


def _salvage(source: Path, target: Path) -> None:
    with closing(sqlite3.connect(source)) as damaged, closing(Store(target)) as fresh, fresh.db:
        with suppress(sqlite3.Error):
            damaged.execute("PRAGMA writable_schema = ON")  # or a cut file will not open
        for table in ("players", "events", "state"):
            for row in _readable_rows(damaged, table):
                # The id stays behind: numbers may be used again, and phones must know that.
                if row[0] != "id":
                    marks = ",".join("?" * len(row))
                    fresh.db.execute(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", row)


def _readable_rows(db: sqlite3.Connection, table: str) -> Iterator[tuple[Any, ...]]:
    rowid = misses = 0
    while misses < MOST_MISSES:
        rowid += 1
        try:
            query = f"SELECT rowid, * FROM {table} WHERE rowid >= ? LIMIT 1"
            if (row := db.execute(query, [rowid]).fetchone()) is None:
                return
            rowid = max(row[0], rowid)
            if table == "events":
                check_body(*row[-2:])
            elif table == "players":
                read_profile(row[-1])
        except sqlite3.Error:
            misses += 1
        else:
            misses = 0
            yield row[1:]
