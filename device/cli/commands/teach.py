"""armcoach teach: a player's good throws or exercise sets in, their own reference or model out."""

import argparse
from pathlib import Path

from device.cli import options
from device.cli.teaching import counter, exercises, throws

LESSONS = {"coach": throws.teach, "count": counter.teach, "rehab": exercises.teach}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        type=Path,
        nargs="+",
        metavar="FILE",
        help="good throws only; for rehab, one set each, with its exercise in the file's name;"
        " for count, files with throw or serve in their names, or a labelled folder",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="OUT",
        help="a reference (.toml), or for count and rehab a model (.npz)",
    )
    parser.add_argument(
        "--mode",
        choices=LESSONS,
        default="coach",
        help="what to teach: a throw, the counter or exercises (default: coach)",
    )
    options.add_model(parser)
    options.add_arm(parser)
    options.add_fit_check(parser)
    parser.add_argument(
        "--name", help="what to call the reference (default: the file's name), or a new exercise"
    )
    parser.add_argument(
        "--move-limits", action="store_true", help="move any limit that these throws break"
    )
    parser.add_argument(
        "--underhand", action="store_true", help="for a windmill pitch or a toss; moves limits too"
    )
    parser.add_argument("--force", action="store_true", help="replace OUT if it exists")


def run(args: argparse.Namespace) -> None:
    options.check_replaceable(args)
    LESSONS[args.mode](args)
