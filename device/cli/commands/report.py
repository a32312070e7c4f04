"""armcoach report: one HTML page on a recording, or on the stored history."""

import argparse
import logging
from datetime import date, timedelta
from pathlib import Path

from device.cli import options
from device.cli.corrections import corrected
from device.files.output import replacing
from device.settings import load_settings
from device.store.folder import chosen_players, default_folder, reading
from device.store.history.database import FILE_NAME
from device.store.plans.plan import taught_by
from device.store.plans.plan_file import read_plan
from models.samples import InputError

DEFAULT_DAYS = 28
MOST_DAYS = 732


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, nargs="?", metavar="FILE", help="a recording (default: the history)"
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.html")
    options.add_arm(parser)
    options.add_reference(parser)
    options.add_fit_check(parser)
    options.add_profile(parser)
    options.add_data_dir(parser)
    options.add_settings(parser)
    options.add_player(parser)
    options.add_days(parser)
    parser.set_defaults(model="default")


def run(args: argparse.Namespace) -> None:
    wrong = ("player", "since", "until") if args.file else ("arm", "reference", "fit_check")
    if given := [name for name in wrong if getattr(args, name)]:
        other = "the history" if args.file else "a recording"
        raise InputError(f"--{given[0].replace('_', '-')} is for a report on {other}")
    options.spare_recording(args.output)
    folder = args.data_dir or default_folder()
    with replacing(args.output, inputs=[args.file or folder / FILE_NAME]) as out:
        out.write(_on_recording(args) if args.file else _on_history(args, folder))
    logging.info("wrote %s", args.output)


def _on_recording(args: argparse.Namespace) -> str:
    from device.report import page, recording

    setup = options.setup_for(args.file, args)
    values = recording.gather(args.file, setup, options.loader_for(setup, args), corrected)
    return page.render("recording.html", **values)


def _on_history(args: argparse.Namespace, folder: Path) -> str:
    from device.report import history, page

    settings = load_settings(args.settings)
    with reading(folder) as store:
        if store is None or not (last_day := store.last_day()):
            raise InputError(f"nothing is stored in {folder} yet; name a recording, or --data-dir")
        taught = taught_by(store.players())
        plan = read_plan(settings.plan, taught) if settings.plan else []
        last = args.until or date.fromisoformat(last_day)
        first = args.since or last - timedelta(DEFAULT_DAYS - 1)
        if not 0 <= (last - first).days < MOST_DAYS:
            raise InputError(f"a report covers 1 to {MOST_DAYS} days, not {first} to {last}")
        each = (
            history.gather(store, p, settings.rules, plan, first, last)
            for p in chosen_players(store, args.player)
        )
        players = list(filter(None, each))
    if len(players) > 1:
        logging.warning(
            "the report has %d players; for a parent, pick one with --player", len(players)
        )
    return page.render("history.html", players=players, first=first, last=last)
