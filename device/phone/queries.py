"""The commands that read a player's history. Each gives work for another thread."""

import gzip
import io
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import IO

from device.phone.jobs import Work
from device.phone.services import Services
from device.phone.transfer import Writer
from device.phone.values import whole_number
from device.phone.viewer import Viewer
from device.store.folder import reading
from device.store.history.database import Store
from device.store.plans.plan import plan_for
from device.store.players import Player
from device.store.records import is_day
from models.samples import InputError, Record

WEEKS, USUAL_WEEKS = range(1, 54), 8
MOST_DAYS = 400


def progress(services: Services, viewer: Viewer, text: str) -> Work:
    count, _, name = text.partition(" ")
    weeks, player = whole_number(count or str(USUAL_WEEKS), WEEKS, "progress"), viewer.player(name)
    plan, today = plan_for(player, services.plan), viewer.state().today_date
    now_unix_s = viewer.state().now.unix_s
    limits_deg = {**services.default_limits_deg(player), **player.limits_deg}

    def work() -> Record:
        from device.report import week
        from device.report.progress import progress

        with _history(services, player) as store:
            sheet = progress(store, player, services.rules, plan, limits_deg, today, weeks)
            sheet["week"] = week.summary(store, player, services.rules, today, now_unix_s)
        return sheet | {"file_name": _file_name(player.name, f"-progress-{today}.html")}

    return work


def days(services: Services, viewer: Viewer, text: str) -> Work:
    player = viewer.player(text)

    def work() -> Record:
        with _history(services, player) as store:
            return {"type": "days", "player": player.name, "days": store.days_of(player, MOST_DAYS)}

    return work


def csv(services: Services, viewer: Viewer, text: str) -> Writer:
    word, _, name = text.partition(" ")
    try:
        day = date.fromisoformat(word).isoformat()
    except ValueError:
        raise InputError("csv takes a day, such as 2026-06-19") from None
    player = viewer.player(name)

    def write(out: IO[bytes]) -> Record:
        from device.report.spreadsheet import write_csv

        with _history(services, player) as store:
            if not any(store.entries(0, player, (), day, day, limit=1)):
                raise InputError(f"nothing is stored for {player.name} on {day}")
            with io.TextIOWrapper(
                gzip.GzipFile("", "wb", fileobj=out), "utf-8", newline=""
            ) as file:
                write_csv((entry.event() for entry in store.entries(0, player, (), day, day)), file)
        name = _file_name(player.name, f"-{day}.csv")
        return {"name": name, "media_type": "text/csv", "gzip": True}

    return write


def reps(services: Services, viewer: Viewer, text: str) -> Writer:
    first, last, name, *_ = *text.split(" ", 2), "", ""
    if not (is_day(first) and is_day(last) and first <= last):
        raise InputError("reps takes a first and a last day, such as 2026-06-01 2026-06-30")
    player = viewer.player(name)

    def write(out: IO[bytes]) -> Record:
        from device.report.spreadsheet import write_repetitions

        packed = gzip.GzipFile("", "wb", fileobj=out)
        with (
            _history(services, player) as store,
            io.TextIOWrapper(packed, "utf-8", newline="") as file,
        ):
            entries = store.entries(0, player, ["set", "pain"], first, last)
            write_repetitions((entry.event() for entry in entries), file)
        name = _file_name(player.name, f"-repetitions-{first}-{last}.csv")
        return {"name": name, "media_type": "text/csv", "gzip": True}

    return write


def export(services: Services, viewer: Viewer, text: str) -> Writer:
    player = viewer.player(text)

    def write(out: IO[bytes]) -> Record:
        from device.report.player_export import export

        with _history(services, player) as store:
            left_out = export(store, services.folder, player, out, recordings=False)
        name = _file_name(player.name, ".zip")
        return {"name": name, "media_type": "application/zip", "left_out": left_out}

    return write


def backup(services: Services, viewer: Viewer, text: str) -> Writer:
    wearer, today = viewer.player(""), viewer.state().today_date

    def write(out: IO[bytes]) -> Record:
        from device.report.player_export import backup

        with _history(services, wearer) as store:
            left_out = backup(store, services.folder, out, recordings=False)
        name = f"armcoach-backup-{today}.zip"
        return {"name": name, "media_type": "application/zip", "left_out": left_out}

    return write


@contextmanager
def _history(services: Services, player: Player) -> Iterator[Store]:
    """As it is at one moment, so that a deletion cannot leave a file short unnoticed."""
    with reading(services.folder) as store:
        if store is None:
            raise InputError("the history cannot be read")
        store.db.execute("BEGIN")
        if player.id not in [each.id for each in store.players()]:
            raise InputError("that player has been deleted, or is not stored yet")
        yield store


def _file_name(player: str, ending: str) -> str:
    """Marks stay, since they are the vowels of Hindi and Thai."""
    kept = (c if unicodedata.category(c)[0] in "LMN" or c == "_" else " " for c in player)
    return "-".join(["armcoach", *"".join(kept).split()]) + ending
