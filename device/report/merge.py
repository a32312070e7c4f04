"""Merges exports and backups into the history, a slice at a time so that no verdict waits.

Everything is checked before anything is written. Only what is new is stored, so a merge that was
cut off is completed by doing it again.
"""

import json
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import replace
from datetime import date
from itertools import chain, islice
from pathlib import Path
from typing import Any, TypeVar

from device.files.output import replacing
from device.report.export_reader import Export
from device.store.dates import Stamp
from device.store.history.database import Store
from device.store.history.upgrade import READERS_KEY
from device.store.journal import Journal
from device.store.player_data import merged_folder
from device.store.players import Player, name_key
from device.store.rows import MERGED, body_text
from device.store.team import identity
from device.store.team.identity import DELETED_KEY, DoubtError
from device.wording import plural
from models.events import Event
from models.samples import InputError

T = TypeVar("T")
SLICE = 200
Ask = Callable[[Player, str], bool]  # whether they are the one here, given the doubt in words


def check(export: Export) -> Iterator[None]:
    every: Iterable[object] = chain(
        export.events(), export.records(), *map(export.blocks, export.files)
    )
    return (None for _ in _slices(every))


def plan(
    journal: Journal,
    exports: Sequence[Export],
    ask: Ask,
    deleted: Set[str],
    apart: Set[str] = frozenset(),
) -> list[Player | None]:
    """Who each export's player will be here, or None for one whose id is among `deleted`.

    `apart` has the keys of names that are known to be another child's than the one here.
    """
    players, today = dict(journal.players), date.fromisoformat(journal.today())
    planned: list[Player | None] = []
    for other in (export.player for export in exports):
        if deleted & set(other.ids) and not any(map(journal.with_id, other.ids)):
            planned.append(None)
            continue
        told = False if name_key(other.name) in apart else None
        try:
            here = identity.match(players.values(), other, today, told, False)
        except DoubtError as doubt:
            same = is_unused(journal, journal.named(other.name)) or ask(other, str(doubt))
            here = identity.match(players.values(), other, today, same, False)
        player = identity.joined(players.values(), _with_files(other), here)
        players[player.id] = player
        planned.append(player)
    return planned


def is_unused(journal: Journal, player: Player | None) -> bool:
    """The profile that a new device starts with."""
    if not (player and player.is_blank):
        return False
    kinds = ["throw", "action", "set", "task", "range"]
    return not journal.read(lambda store: list(store.entries(0, player, kinds, limit=1)))


def merge(
    journal: Journal, folder: Path, export: Export, player: Player | None
) -> Iterator[str | None]:
    """The last thing that it yields says what was done."""
    if player is None:
        yield f"{export.player.name} was deleted here, and is left out."
        return
    here = journal.players.get(player.id)
    card: Any = identity.card(player)  # the rest of the profile may have changed since `plan`
    if here is None or card != identity.card(here):
        journal.keep(replace(here, **card) if here else player, is_edit=False)
    records = events = 0
    for some in _slices(export.records()):
        _check_still(journal, player)
        records += journal.merge_records(some)
        yield None
    held = journal.read(lambda store: _held(store, player)) or Counter()
    for stamped in _slices(export.events()):
        _check_still(journal, player)
        new = [each for each in stamped if _is_new(held, *each)]
        journal.add_merged(player, new)
        events += len(new)
        yield None
    for file in export.files:
        _check_still(journal, player)
        if not (path := folder / merged_folder(player.key) / file).exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path.with_suffix(".part")) as out:  # a .gz would be packed twice
                out.buffer.writelines(export.blocks(file))
            path.with_suffix(".part").rename(path)
        yield None
    _check_still(journal, player)
    news = f"{plural(events, 'new event')} and {plural(records, 'new count')}"
    news = news if events or records else "nothing new"
    yield f"{player.name}: {news}{'' if here else ' (added)'}."


def restore_choices(journal: Journal, choices: dict[str, str]) -> None:
    """Only those that have not been made here."""
    for key, text in choices.items():
        if key == DELETED_KEY:
            text = json.dumps(sorted({*identity.deleted_ids(journal), *json.loads(text)}))
        elif key == READERS_KEY:
            here = {a: journal.with_id(its) for a, its in dict(json.loads(text)).items()}
            readers = {
                address: player.id if player else "nobody" for address, player in here.items()
            }
            text = json.dumps(readers | json.loads(journal.state.get(key, "{}")))
        elif journal.state.get(key):
            continue
        journal.remember(key, text)


def _with_files(player: Player) -> Player:
    def moved(file: str) -> str:
        return file and str(merged_folder(player.key).joinpath(*Path(file).parts[-2:]))

    models = {mode: moved(file) for mode, file in player.taught_models.items()}
    return replace(player, reference=moved(player.reference), taught_models=models)


def _check_still(journal: Journal, player: Player) -> None:
    if journal.failure:
        raise InputError(f"the history cannot be written ({journal.failure}); merge again later")
    if player.id not in journal.players:
        raise InputError(f"{player.name} was deleted meanwhile")


def _marks(crc: int, boot_id: str, uptime_s: float, unix_s: float) -> list[int]:
    """An event is known by its time, or, if that was put right since, by its place in a boot."""
    boot_id = boot_id.removeprefix(MERGED)
    return [hash((crc, int(unix_s))), *([hash((crc, boot_id, uptime_s))] if boot_id else [])]


def _held(store: Store, player: Player) -> Counter[int]:
    query = "SELECT crc, boot_id, uptime_s, unix_s FROM events WHERE player = ?"
    return Counter(mark for row in store.db.execute(query, [player.key]) for mark in _marks(*row))


def _is_new(held: Counter[int], stamp: Stamp, body: Event) -> bool:
    marks = _marks(
        zlib.crc32(body_text(body).encode()), stamp.boot_id, stamp.uptime_s, stamp.unix_s
    )
    found = [mark for mark in marks if held[mark] > 0]
    held.subtract(found)
    return not found


def _slices(items: Iterable[T]) -> Iterator[list[T]]:
    rest = iter(items)
    return iter(lambda: list(islice(rest, SLICE)), [])
