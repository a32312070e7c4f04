"""armcoach merge: merges players' exports, or a backup, into the history."""

import argparse
import json
import sys
from collections import deque
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from device.cli import options
from device.report import merge
from device.report.export_reader import Export, open_exports
from device.store.folder import changing, default_folder
from device.store.players import Player, name_key
from device.store.team.identity import DELETED_KEY, deleted_ids
from models.samples import InputError, naming


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="EXPORT.zip")
    for flag, what in (("--same", "the one"), ("--apart", "another child than the one")):
        why = f"the file's NAME is {what} of that name here"
        parser.add_argument(flag, action="append", default=[], metavar="NAME", help=why)
    parser.add_argument(
        "--deleted-too", action="store_true", help="bring back a player who was deleted here"
    )
    options.add_data_dir(parser)


def run(args: argparse.Namespace) -> None:
    folder = args.data_dir or default_folder()
    exports: list[Export] = []
    choices: list[dict[str, str]] = []
    deleted: set[str] = set()
    with ExitStack() as stack:
        for path in args.files:
            file = stack.enter_context(path.open("rb"))
            with naming(path):
                found, its_choices = open_exports(file)
                for export in found:
                    deque(merge.check(export), 0)
            exports, choices = exports + found, [*choices, its_choices]
            # A backup may list as deleted someone whom it also holds, if they were brought back.
            held = {its for export in found for its in export.player.ids}
            deleted |= set(json.loads(its_choices.get(DELETED_KEY, "[]"))) - held
        journal = stack.enter_context(changing(folder))
        deleted = set() if args.deleted_too else deleted | deleted_ids(journal)
        apart = set(map(name_key, args.apart))
        planned = merge.plan(journal, exports, partial(_is_same, args), deleted, apart)
        for export, player in zip(exports, planned, strict=True):
            print(*filter(None, merge.merge(journal, folder, export, player)))
        for each in choices:
            merge.restore_choices(journal, each)


def _is_same(args: argparse.Namespace, other: Player, doubt: str) -> bool:
    if name_key(other.name) in map(name_key, args.same):
        return True
    question = f"{doubt}. Is the file's {other.name} the same child?"
    if sys.stdin and sys.stdin.isatty():
        print(question, "[y/n] ", end="", file=sys.stderr, flush=True)
        if (typed := sys.stdin.readline().strip().lower()) in ("y", "yes", "n", "no"):
            return typed.startswith("y")
    raise InputError(f"{question} Say so with --same NAME or --apart NAME; nothing was merged")
