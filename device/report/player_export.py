"""A zip of everything that is kept about one player."""

import io
import json
import zipfile
from dataclasses import asdict
from pathlib import Path
from typing import IO

from device.report.spreadsheet import write_csv
from device.store.history.database import Store
from device.store.player_data import files_of
from device.store.players import Player

FORMAT = 1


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
    files = [path.relative_to(folder) for path in files_of(store, folder, player)]
    kept = [file for file in files if recordings or file.parts[0] != "recordings"]
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("player.json", json.dumps({"format": FORMAT} | asdict(player), indent=2))
        with archive.open("events.jsonl", "w") as file:
            for entry in store.entries(player=player):
                file.write(f"{json.dumps(entry.event())}\n".encode())
        with io.TextIOWrapper(archive.open("events.csv", "w"), "utf-8", newline="") as text:
            write_csv((entry.event() for entry in store.entries(player=player)), text)
        for name in kept:
            archive.write(folder / name, str(name))
    return len(files) - len(kept)
