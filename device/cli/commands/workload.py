"""armcoach workload: each player's throws by day, against the limits, with the trend."""

import argparse
import json

from device.cli import options
from device.modes import count
from device.settings import load_settings
from device.store.folder import chosen_players, default_folder, latest_day, reading
from device.store.workload.days import overview


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_data_dir(parser)
    options.add_settings(parser)
    options.add_player(parser)
    parser.add_argument(
        "--days",
        type=options.whole(1, 3660),
        default=14,
        metavar="N",
        help="how many to show (default: 14)",
    )
    parser.add_argument("--until", type=options.day, metavar="YYYY-MM-DD", help="default: today")
    options.add_json(parser, "one player a line")


def run(args: argparse.Namespace) -> None:
    rules = load_settings(args.settings).rules
    with reading(args.data_dir or default_folder()) as store:
        if store is None:
            print(end="" if args.json else "Nothing is stored yet.\n")
            return
        today = args.until or latest_day(store)
        for player in chosen_players(store, args.player):
            load = overview(store, player, rules, today, args.days)
            print(json.dumps(load) if args.json else "\n".join([*count.load_lines(load), ""]))
