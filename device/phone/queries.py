"""The commands that read a player's history. Each gives work for another thread."""

import gzip
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import IO

from device.phone.jobs import Work
from device.phone.parsing import whole_number
from device.phone.services import Services
from device.phone.transfer import Writer
from device.phone.viewer import Viewer
from device.store.folder import reading
from device.store.history.database import Store
from device.store.plans.plan import plan_for
from device.store.players import name_key
from models.samples import InputError, Record

WEEKS, USUAL_WEEKS = range(1, 54), 8
MOST_DAYS = 400


def progress(services: Services, viewer: Viewer, text: str) -> Work:
    count, _, name = text.partition(" ")
    weeks, player = whole_number(count or str(USUAL_WEEKS), WEEKS, "progress"), viewer.player(name)
    plan, today = plan_for(player, services.plan), viewer.state().today_date
    limits_deg = {**services.default_limits_deg(player), **player.limits_deg}

    def work() -> Record:
        from device.report.progress import progress

        with _history(services, player.name) as store:
            return progress(store, player, services.rules, plan, limits_deg, today, weeks)

    return work


def days(services: Services, viewer: Viewer, text: str) -> Work:
    name = viewer.player(text).name

    def work() -> Record:
        with _history(services, name) as store:
            return {"type": "days", "player": name, "days": store.days_of(name, MOST_DAYS)}

    return work


def csv(services: Services, viewer: Viewer, text: str) -> Writer:
    word, _, name = text.partition(" ")
    try:
        day = date.fromisoformat(word).isoformat()
    except ValueError:
        raise InputError("csv takes a day, such as 2026-06-19") from None
    name = viewer.player(name).name

    def write(out: IO[bytes]) -> Record:
        from device.report.spreadsheet import write_csv

        with _history(services, name) as store:
            if not any(store.entries(0, name, (), day, day, limit=1)):
                raise InputError(f"nothing is stored for {name} on {day}")
            with io.TextIOWrapper(
                gzip.GzipFile("", "wb", fileobj=out), "utf-8", newline=""
            ) as file:
                write_csv((entry.event() for entry in store.entries(0, name, (), day, day)), file)
        return {"name": _file_name(name, f"-{day}.csv"), "media_type": "text/csv", "gzip": True}

    return write


def export(services: Services, viewer: Viewer, text: str) -> Writer:
    player = viewer.player(text)

    def write(out: IO[bytes]) -> Record:
        from device.report.player_export import export

        with _history(services, player.name) as store:
            left_out = export(store, services.folder, player, out, recordings=False)
        name = _file_name(player.name, ".zip")
        return {"name": name, "media_type": "application/zip", "left_out": left_out}

    return write


@contextmanager
def _history(services: Services, player: str) -> Iterator[Store]:
    """As it is at one moment, so that a deletion cannot leave a file short unnoticed."""
    with reading(services.folder) as store:
        if store is None:
            raise InputError("the history cannot be read")
        store.db.execute("BEGIN")
        if name_key(player) not in [name_key(each.name) for each in store.players()]:
            raise InputError("that player has been renamed or deleted, or is not stored yet")
        yield store


def _file_name(player: str, ending: str) -> str:
    return "-".join(["armcoach", *re.findall(r"\w+", player)]) + ending
