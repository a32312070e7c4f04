"""Everything that is kept about one player, and being rid of it."""

from pathlib import Path

from device.store.history.database import Store
from device.store.players import Player

EVERY_DAY = "0000-01-01", "9999-12-31"


def files_of(store: Store, folder: Path, player: Player) -> list[Path]:
    """The recordings, and the taught references and models, that are still there."""
    names = {player.reference, *player.taught_models.values()}
    for kind, key in (("recording", "file"), ("taught", "reference")):
        names |= {name for _, name in store.values(player.name, [kind], [key], *EVERY_DAY)}
    paths = (folder / name for name in sorted(names))
    return [p for p in paths if p.is_file() and p.resolve().is_relative_to(folder.resolve())]


def delete_files(store: Store, folder: Path, player: Player) -> None:
    """They must go first: the events are all that says whose they are."""
    for path in files_of(store, folder, player):
        path.unlink()


def delete(store: Store, folder: Path, player: Player) -> None:
    delete_files(store, folder, player)
    store.delete_player(player.name)
