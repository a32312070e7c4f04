"""The data folder: where it is, who holds it, and reading its history from outside the daemon."""

import fcntl
import logging
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path

from device.store.dates import HostClock
from device.store.deletion import Deletion
from device.store.history.database import FILE_NAME, Store
from device.store.journal import Journal
from device.store.players import Player, named
from models.samples import InputError

SYSTEM_FOLDER = Path("/var/lib/armcoach")


def default_folder() -> Path:
    if given := os.environ.get("STATE_DIRECTORY"):
        return Path(given)
    if SYSTEM_FOLDER.exists():
        return SYSTEM_FOLDER
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "armcoach"


def latest_day(store: Store) -> date:
    """Today, or later: a Pi's own clock may be behind the date that a phone gave it."""
    return max(date.today(), date.fromisoformat(store.last_day() or "0001-01-01"))


def chosen_players(store: Store, name: str | None) -> list[Player]:
    """That one, or everyone."""
    players = store.players()
    if name is None:
        return players
    if not (chosen := named(players, name)):
        raise InputError(
            f"no player is called {name!r}; there are: {', '.join(p.name for p in players)}"
        )
    return [chosen]


@contextmanager
def holding(folder: Path) -> Iterator[None]:
    """One process at a time may drive the parts and write the history."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    folder.mkdir(mode=0o750, parents=True, exist_ok=True)
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                f"another armcoach is using {folder}; stop it first: sudo systemctl stop armcoach"
            ) from None
        yield
    finally:
        os.close(descriptor)


@contextmanager
def changing(folder: Path) -> Iterator[Journal]:
    """The history, for a command that changes it. A deletion that was cut off is finished first."""
    with holding(folder), closing(Journal(folder, HostClock())) as journal:
        if journal.set_aside:
            logging.warning("the history was damaged, and is set aside as %s", journal.set_aside)
        Deletion(journal, folder).finish()
        if journal.failure:
            raise InputError(f"{folder / FILE_NAME} cannot be written ({journal.failure})")
        yield journal


@contextmanager
def reading(folder: Path) -> Iterator[Store | None]:
    """The history, even while the daemon writes to it. None if nothing was ever stored."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder; name the device's with --data-dir")
    if not os.access(folder, os.R_OK | os.X_OK):
        raise InputError(f"{folder} belongs to the device; run this with sudo")
    path = folder / FILE_NAME
    if not path.exists():
        yield None
        return
    if not path.stat().st_size:
        raise InputError(f"{path} is empty, so it has been damaged; run `armcoach doctor`")
    try:
        with closing(Store(path, read_only=True)) as store:
            yield store if store.format else None
    except sqlite3.Error as error:
        raise InputError(f"{path} cannot be read ({error}); run `armcoach doctor`") from None
