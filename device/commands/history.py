"""armcoach history: the stored events."""

import argparse
import json

from device import wording
from device.commands import options
from device.history.folder import default_folder, reading


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_data_dir(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> None:
    folder, shown = args.data_dir or default_folder(), 0
    if args.data_dir or folder.exists():
        with reading(folder) as store:
            for entry in store.entries() if store else ():
                event, shown = entry.event(), shown + 1
                if args.json:
                    print(json.dumps(event))
                else:
                    title, *details = wording.lines(event)
                    print(f"{wording.when(event)}  {entry.player}: {title}", *details, sep="\n  ")
    if not shown and not args.json:
        print(f"Nothing is stored in {folder} yet.")
