"""A zip of everything that is kept about one player, or about all of them."""

import io
import json
import zipfile
from dataclasses import asdict
from pathlib import Path
from typing import IO

from device.report.spreadsheet import write_csv
from device.store.history.database import Store
from device.store.history.upgrade import READERS_KEY
from device.store.player_data import files_of
from device.store.players import Player
from device.store.records import as_text
from device.store.rows import MERGED
from device.store.team.identity import DELETED_KEY

FORMAT = 2
CHOICES = (READERS_KEY, DELETED_KEY, "push_choices")  # of the history's state


def owner_of(path: Path) -> str | None:
    """Whose export this file is, if it is one."""
    try:
        with zipfile.ZipFile(path) as archive:
            return str(json.loads(archive.read("player.json"))["name"])
    except (OSError, ValueError, KeyError, TypeError, zipfile.BadZipFile):
        return None


def export(
    store: Store, folder: Path, player: Player, out: IO[bytes], recordings: bool = True
) -> int:
    """Returns how many recordings were left out."""
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        with io.TextIOWrapper(archive.open("events.csv", "w"), "utf-8", newline="") as text:
            write_csv((entry.event() for entry in store.entries(player=player)), text)
        return _write(archive, "", store, folder, player, recordings)


def backup(store: Store, folder: Path, out: IO[bytes], recordings: bool = True) -> int:
    """Every player's export, and what the owner has chosen. Returns as `export` does."""
    state, players = store.state(), store.players()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        choices = {key: state[key] for key in CHOICES if key in state}
        about = {"format": FORMAT, "players": len(players), "choices": choices}
        archive.writestr("device.json", json.dumps(about, indent=2))
        return sum(
            _write(archive, f"players/{number}/", store, folder, player, recordings)
            for number, player in enumerate(players, 1)
        )


def _write(
    archive: zipfile.ZipFile, at: str, store: Store, folder: Path, player: Player, recordings: bool
) -> int:
    archive.writestr(f"{at}player.json", json.dumps({"format": FORMAT} | asdict(player), indent=2))
    with archive.open(f"{at}events.jsonl", "w") as file:
        for entry in store.entries(player=player):
            file.write(f"{json.dumps(entry.event())}\n".encode())
    with archive.open(f"{at}origins.jsonl", "w") as file:
        for stamp in (entry.stamp for entry in store.entries(player=player)):
            file.write(
                f"{json.dumps([stamp.boot_id.removeprefix(MERGED), stamp.uptime_s])}\n".encode()
            )
    with archive.open(f"{at}records.jsonl", "w") as file:
        for record in store.records(player, "0000", "9999"):
            file.write(f"{as_text(record)}\n".encode())
    files = {"/".join(path.parts[-2:]): path for path in files_of(store, folder, player)}
    kept = [name for name in files if recordings or not name.startswith("recordings/")]
    for name in kept:
        archive.write(files[name], at + name)
    return len(files) - len(kept)
