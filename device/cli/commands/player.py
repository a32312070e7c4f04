"""armcoach player: lists the players, or exports or deletes all of one's data."""

import argparse
import logging
from pathlib import Path

from device.cli import options
from device.files.output import replacing
from device.report import player_export
from device.store.deletion import Deletion
from device.store.folder import changing, chosen_players, default_folder, latest_day, reading
from device.store.history import rescue
from device.store.history.database import FILE_NAME
from device.store.players import Player, name_key
from models.samples import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME")
    parser.add_argument(
        "--export", type=Path, metavar="OUT.zip", help="profile, events, references and recordings"
    )
    parser.add_argument(
        "--backup", type=Path, metavar="OUT.zip", help="every player's; `merge` restores it"
    )
    parser.add_argument("--delete", action="store_true", help="all of one player's data, for good")
    parser.add_argument("--yes", action="store_true", help="confirms --delete")
    options.add_data_dir(parser)


def run(args: argparse.Namespace) -> None:
    folder = args.data_dir or default_folder()
    if (args.export or args.delete) and args.name is None:
        raise InputError("name the player; `armcoach player` lists them")
    if args.delete and args.yes and (folder / FILE_NAME).exists():
        with changing(folder):  # this may be the second try, after a power cut
            pass
    with reading(folder) as store:
        if store is None:
            raise InputError(f"nothing is stored in {folder} yet")
        players = chosen_players(store, args.name)
        store.db.execute("BEGIN")  # as it is at one moment, though the daemon goes on
        if args.backup:
            options.spare_recording(args.backup)
            with replacing(args.backup, inputs=[folder / FILE_NAME]) as out:
                player_export.backup(store, folder, out.buffer)
            print(f"Wrote {args.backup}")
        if args.export:
            _check_target(args.export, players[0])
            with replacing(args.export, inputs=[folder / FILE_NAME]) as out:
                player_export.export(store, folder, players[0], out.buffer)
            print(f"Wrote {args.export}")
        elif not (args.delete or args.backup):
            for player in players:
                age = f", age {player.age_at(latest_day(store))}" if player.has_age else ""
                print(f"{player.name}: {player.arm} arm{age}")
    if args.delete:
        if not args.yes:
            raise InputError(f"this deletes all of {players[0].name}'s data for good; add --yes")
        _delete(folder, players[0])


def _check_target(path: Path, player: Player) -> None:
    options.spare_recording(path)
    owner = player_export.owner_of(path) if path.is_file() else None
    if owner and name_key(owner) != name_key(player.name):
        raise InputError(f"{path} holds {owner}'s data; choose another name")


def _delete(folder: Path, player: Player) -> None:
    with changing(folder) as journal:
        deletion = Deletion(journal, folder)
        deletion.begin(player, {})
        deletion.finish()
        if journal.failure:
            text = "the rest of their data is erased once the card can be written (%s)"
            logging.warning(text, journal.failure)
        journal.read(lambda store: store.db.execute("VACUUM"))  # it gives the space back
    print(f"Deleted {player.name}")
    for path in rescue.copies_in(folder):
        logging.warning("%s was set aside earlier, and may still hold their data", path)
