"""armcoach history: the stored events."""

import argparse
import io
import json
import sys
from collections.abc import Iterable

from device import modes, wording
from device.cli import options
from device.report.spreadsheet import write_csv, write_repetitions
from device.store.folder import chosen_players, default_folder, reading
from models.events import (
    Event,
)
from models.samples import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_data_dir(parser)
    options.add_player(parser)
    options.add_days(parser)
    options.add_json(parser)
    parser.add_argument("--csv", action="store_true", help="print CSV for a spreadsheet")
    parser.add_argument(
        "--repetitions",
        action="store_true",
        help="CSV with a row for each repetition of an exercise",
    )
    parser.add_argument(
        "--semicolons", action="store_true", help="either CSV, with semicolons and decimal commas"
    )


def run(args: argparse.Namespace) -> None:
    if args.json and (args.csv or args.semicolons or args.repetitions):
        raise InputError("choose either --json or --csv")
    if args.since and args.until and args.since > args.until:
        raise InputError("--since is after --until")
    folder = args.data_dir or default_folder()
    if not (args.data_dir or folder.exists()):
        _print((), args)
        return
    with reading(folder) as store:
        player = chosen_players(store, args.player)[0] if store and args.player else None
        days = (day and day.isoformat() for day in (args.since, args.until))
        _print(
            (entry.event() for entry in (store.entries(0, player, (), *days) if store else ())),
            args,
        )


def _print(events: Iterable[Event], args: argparse.Namespace) -> None:
    if args.csv or args.semicolons or args.repetitions:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", newline="", line_buffering=False)
        (write_repetitions if args.repetitions else write_csv)(events, sys.stdout, args.semicolons)
        sys.stdout.flush()
        return
    shown = False
    for event in events:
        if args.json:
            print(json.dumps(event))
        elif event["type"] != "step":  # its throw says the same
            shown = True
            title, *details = modes.lines(event)
            print(f"{wording.when(event)}  {event['player']}: {title}", *details, sep="\n  ")
    if not shown and not args.json:
        print("No events.")
