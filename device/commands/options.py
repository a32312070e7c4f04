"""Options that several commands share."""

import argparse
import math
from collections.abc import Callable

from models.samples import ARMS


def add_arm(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--arm", choices=ARMS, default="right", help="the throwing arm (default: right)"
    )


def add_reference(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--reference",
        default="default",
        metavar="NAME|FILE",
        help="what to judge by: default, paper, or a file made by `armcoach teach`",
    )


def add_fit_check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--fit-check",
        action="store_true",
        help="the recording opens with the fit check's three poses; correct the straps by them",
    )


def add_json(parser: argparse.ArgumentParser, what: str = "one event a line") -> None:
    parser.add_argument("--json", action="store_true", help=f"print JSON, {what}")


def number(least: float, most: float = math.inf) -> Callable[[str], float]:
    """An argument type for a number within bounds."""

    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not (least <= value <= most and math.isfinite(value)):
            bounds = f"from {least:g} to {most:g}" if most < math.inf else f"of {least:g} or more"
            raise argparse.ArgumentTypeError(f"{text!r} is not a number {bounds}")
        return value

    return parse
