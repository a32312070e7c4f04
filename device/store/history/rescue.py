"""Sets a damaged history aside, untouched, and saves what can still be read from it."""

import json
import os
import shutil
import sqlite3
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import Any

from device.store.history import ledger, pages, upgrade
from device.store.history.database import Store
from device.store.rows import DamageError, check_body, read_profile

_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# Checking a larger file would slow every start. Its damage shows when it is met, or to `doctor`.
CHECK_UP_TO_BYTES = 2_000_000
_EVENT_CELLS = 11


def is_damage(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    garbled_cell = "decode" in str(error) or "malformed JSON" in str(error)
    return isinstance(error, DamageError) or code in _DAMAGE_CODES or garbled_cell


def check(path: Path) -> None:
    """Raises if the file is damaged. It only reads, so a damaged file stays as it was found."""
    if path.stat().st_size <= 1:  # SQLite takes either for a new file
        raise DamageError("it is empty")
    with closing(Store(path, read_only=True)) as store:
        if (verdict := store.db.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
            raise DamageError(verdict)
        if store.format:
            store.players()
            for body, crc in store.db.execute("SELECT body, crc FROM events"):
                check_body(body, crc)


def copies_in(folder: Path) -> list[Path]:
    """Those that were set aside. They hold every player, so no deletion can remove them."""
    return [*folder.glob("history.damaged-*.db"), *folder.glob("history.failed-*.db")]


def set_aside(path: Path) -> Path:
    """Replace the file by its readable rows. Returns where the damaged one now is.

    Nothing moves until the new file is whole, and `resume` completes a swap that was cut off.
    """
    work = path.with_suffix(".rescue")
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir()
    try:
        _salvage(path, work / "sound")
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
    with closing(Store(target)) as fresh:
        with fresh.db as db:
            for rowid, cells in pages.rows(source):
                with suppress(DamageError):
                    if table := _table_of(cells):
                        row = [rowid, *cells[1:]] if cells[0] is None else cells
                        marks = ",".join("?" * len(row))
                        db.execute(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", row)
            upgrade.complete(db)
        fresh.empty_log()


def _table_of(cells: list[Any]) -> str | None:
    """Raises DamageError for a row that is garbled."""
    if len(cells) == _EVENT_CELLS:
        check_body(*cells[-2:])
        return "events"
    if len(cells) == ledger.CELLS and cells[0] is None:
        check_body(*cells[-2:])
        return "records"
    if [type(cell) for cell in cells] != [str, str]:
        return None
    if '"arm": ' in cells[1] or '"ceiling_deg": ' in cells[1]:
        read_profile(cells[1])
        return "players"
    if cells[1].startswith(("{", "[")):
        try:
            json.loads(cells[1])
        except ValueError:
            return None
    # The id stays behind: numbers may be used again, and phones must know that.
    return None if cells[0] == "id" else "state"
