"""The files that are kept about a player."""

import re
import shutil
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from device.store.history.database import Store
from device.store.players import Player

_TAUGHT = re.compile(r"\.?taught-\d+\.(toml|npz)(\.\d+\.partial)?")


def files_of(store: Store, folder: Path, player: Player) -> list[Path]:
    """The recordings, and the taught references and models, that are still there."""
    names = {name for key, name in store.named_files() if key == player.key}
    merged = (folder / merged_folder(player.key)).rglob("[!.]*")
    return _found(folder, names | _taught(player) | {str(p.relative_to(folder)) for p in merged})


def merged_folder(key: str) -> Path:
    """Within the data folder, for their files from other devices. An old key is any text."""
    import hashlib  # it loads OpenSSL, which takes 4 MB

    return Path("merged", hashlib.sha256(key.encode()).hexdigest()[:16])


def delete_files(store: Store, folder: Path, key: str, others: Collection[Player]) -> None:
    """Those of a deleted player, and any that a lesson left with no owner at a power cut."""
    named = store.named_files()
    kept = {name for its, name in named if its != key}.union(*map(_taught, others))
    lessons = (path for kind in ("references", "models") for path in folder.glob(f"{kind}/*"))
    names = {str(path.relative_to(folder)) for path in lessons if _TAUGHT.fullmatch(path.name)}
    for path in _found(folder, (names | {name for _, name in named}) - kept):
        path.unlink()
    with suppress(FileNotFoundError):
        shutil.rmtree(folder / merged_folder(key))


def _taught(player: Player) -> set[str]:
    return {player.reference, *player.taught_models.values()}


def _found(folder: Path, names: Iterable[str]) -> list[Path]:
    paths = (folder / name for name in sorted(names))
    return [p for p in paths if p.is_file() and p.resolve().is_relative_to(folder.resolve())]
