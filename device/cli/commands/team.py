"""armcoach team: who may pitch on a day, and how many."""

import argparse
import json
import time

from device.cli import options
from device.settings import load_settings
from device.store.folder import default_folder, latest_day, reading
from device.store.team.availability import availability, days_needed
from device.wording import day_text


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--on", type=options.day, metavar="YYYY-MM-DD", help="default: today")
    parser.add_argument(
        "--week", action="store_true", help="add each player's last seven days, for a parent"
    )
    options.add_data_dir(parser)
    options.add_settings(parser)
    options.add_json(parser, "one player a line")


def run(args: argparse.Namespace) -> None:
    rules, now_s = load_settings(args.settings).rules, time.time()
    with reading(args.data_dir or default_folder()) as store:
        if store is None or not (players := store.players()):
            print(end="" if args.json else "There are no players yet.\n")
            return
        day = args.on or latest_day(store)
        if not args.json:
            print(f"{day_text(day)} {day.year}")
        width = max(len(player.name) for player in players)
        for player in players:
            row = availability(player, store.records(player, *days_needed(day)), rules, day, now_s)
            if args.week:
                from device.report import week

                row["week"] = week.summary(store, player, rules, day, now_s)
            if args.json:
                print(json.dumps(row))
            elif args.week:
                print(f"\n{player.name}", *row["week"], sep="\n  ")
            else:
                verdict = "free" if row["may_pitch"] else "rest"
                print(f"{player.name:{width}}  {verdict}  {row['reason']}")
