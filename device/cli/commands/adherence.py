"""armcoach adherence: each week's sets against the plan, with range and task times."""

import argparse
import json
import logging
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from device.cli import options
from device.modes.rehab import week_text
from device.modes.tasks import part_texts
from device.settings import load_settings
from device.store.folder import chosen_players, default_folder, latest_day, reading
from device.store.plans.adherence import by_week
from device.store.plans.plan import plan_for, taught_by
from device.store.plans.plan_file import read_plan
from device.store.players import name_key
from device.wording import movement, plural
from models.rehab.names import OTHER
from models.samples import Record


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_data_dir(parser)
    options.add_settings(parser)
    options.add_player(parser)
    parser.add_argument(
        "--plan",
        type=Path,
        metavar="PLAN.csv",
        help="default: as set from a phone, or the settings'",
    )
    parser.add_argument(
        "--weeks",
        type=options.whole(1, 520),
        default=8,
        metavar="N",
        help="how many to show (default: 8)",
    )
    parser.add_argument("--until", type=options.day, metavar="YYYY-MM-DD", help="default: today")
    options.add_json(parser, "one player a line")


def run(args: argparse.Namespace) -> None:
    path = args.plan or load_settings(args.settings).plan
    with reading(args.data_dir or default_folder()) as store:
        taught = taught_by(store.players()) if store else []
        plan = read_plan(path, taught) if path else []
        if store is None:
            print(end="" if args.json else "Nothing is stored yet.\n")
            return
        known = {"", *(name_key(player.name) for player in store.players())}
        for name in sorted({row.player for row in plan if name_key(row.player) not in known}):
            logging.warning(
                "%s names %s, who has no profile; those rows count for nobody", path, name
            )
        for player in chosen_players(store, args.player):
            player = replace(player, plan=None, past_plans=[]) if args.plan else player
            its = plan_for(player, plan)
            weeks = by_week(store, player, its, args.until or latest_day(store), args.weeks)
            if args.json:
                print(json.dumps({"player": player.name, "weeks": weeks}))
            else:
                title = player.name if weeks else f"{player.name}: no sets or tasks"
                print(title, *_lines(weeks), sep="\n")


def _lines(weeks: list[Record]) -> Iterator[str]:
    for week in weeks:
        share = "" if week["percent"] is None else f": {week['percent']} % of the plan"
        yield f"  Week of {week['week']}{share}"
        for kind, each in week["exercises"].items():
            count = plural(each["sets"], "set")
            if each["due"]:
                count = f"{each['done']:g} of {plural(each['due'], 'set')}"
            reach = f", {week_text(each)}" if each["sets"] else ""
            note = ", not counted toward the plan" if kind == OTHER else reach
            yield f"    {movement(kind)}: {count}{note}"
        for kind, each in week["tasks"].items():
            yield f"    {movement(kind)}, median of {each['count']}: {'; '.join(part_texts(each))}"
        for kind, deg in sorted(week["best_range_deg"].items()):
            yield f"    Range test, {movement(kind).lower()}: {deg} deg"
