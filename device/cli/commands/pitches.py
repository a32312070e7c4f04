"""armcoach pitches: types a game's pitch count, or lists or undoes what was typed."""

import argparse
import logging
from dataclasses import replace
from datetime import date

from device.cli import options
from device.settings import load_settings
from device.store.folder import changing, chosen_players, default_folder, reading
from device.store.journal import Journal
from device.store.players import AGES, Player, clean_name
from device.store.records import MOST_PITCHES
from device.store.team import entries, identity
from device.store.team.availability import availability, days_needed
from models.samples import InputError

BY = "the command line"


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    add = actions.add_parser("add", help="one typed game; adds the player if new")
    listing = actions.add_parser("list", help="a day's games and entries, with their ids")
    undo = actions.add_parser("undo", help="take an entry back; it stays on record")
    for each in (add, listing, undo):
        each.allow_abbrev = False
        each.add_argument("player", metavar="PLAYER")
        each.add_argument("--date", type=options.day, required=True, metavar="YYYY-MM-DD")
        options.add_data_dir(each)
        options.add_settings(each)
    add.add_argument("count", type=options.whole(0, MOST_PITCHES), metavar="COUNT")
    add.add_argument(
        "--age", type=options.whole(AGES[0], AGES[-1]), metavar="N", help="on that day"
    )
    undo.add_argument("id", metavar="ID", help="as `pitches list` shows it")


def run(args: argparse.Namespace) -> None:
    if args.action == "list":
        _list(args)
        return
    rules, name = load_settings(args.settings).rules, clean_name(args.player)
    with changing(args.data_dir or default_folder()) as journal, journal.in_one_write():
        entries.check_day(journal, args.date)
        if args.action == "add":
            player = _aged(journal, name, args.age, args.date)
            entry = {"kind": "total", "count": args.count} | ({"age": args.age} if args.age else {})
        elif found := journal.named(name):
            player, entry = found, {"kind": "undo", "of": args.id}
        else:
            raise InputError(f"no player is called {name!r}")
        entries.enter(journal, rules, entry | {"player": player.id, "day": str(args.date)}, BY)
        journal.save_changes()
        if journal.failure:
            raise InputError(f"the history cannot be written ({journal.failure})")
        records, now_s = journal.records(player, *days_needed(args.date)), journal.calendar.now()
        row = availability(player, records, rules, args.date, now_s.unix_s)
    print(f"{player.name}: {row['pitches_today']} on {args.date}. {row['reason']}")
    if not player.has_age:
        logging.warning("give %s's age with --age, to have their limits", player.name)


def _aged(journal: Journal, name: str, age: int | None, day: date) -> Player:
    """The age at an earlier game says nothing against one that was given later."""
    player = journal.named(name) or identity.joined(journal.players.values(), Player(name), None)
    if age and player.age_at(day) != age and player.age_on <= day.isoformat() and not player.born:
        player = replace(player, age=age, age_on=day.isoformat())
    return journal.keep(player)


def _list(args: argparse.Namespace) -> None:
    with reading(args.data_dir or default_folder()) as store:
        if store is None:
            raise InputError("nothing is stored yet")
        (player,), day = chosen_players(store, args.player), args.date.isoformat()
        names = {its: each.name for each in store.players() for its in each.ids}
        listing = entries.listing(store.records(player, day, day), names)
    print(*[game["text"] for game in listing["games"]] or ["No game that day."], sep="\n")
    for each in listing["entries"]:
        undone = " (undone)" * each["undone"]
        print(f"  {each['id']}  {each['text']}, by {each['by']} at {each['time']}{undone}")
