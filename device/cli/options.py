"""Options that several commands share."""

import argparse
import logging
import math
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path

from device.files.references import load_reference
from device.files.setup import Setup
from device.files.trained import SHIPPED_MODELS, load_model
from device.modes.mode import Loader
from models import BodySize, Model, Reference
from models.counting.thresholds import SPORTS
from models.samples import ARMS, InputError, naming
from models.throwing.judge.elbow_torque import HEIGHTS_M, MASSES_KG


def add_arm(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--arm", choices=ARMS, help="the arm it is worn on (default: as recorded, or else right)"
    )


def add_data_dir(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data-dir",
        type=Path,
        metavar="DIR",
        help="where the history is (default: /var/lib/armcoach, or ~/.local/share/armcoach)",
    )


def add_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--settings",
        type=Path,
        metavar="FILE",
        help="default: /etc/armcoach/settings.toml, if it exists",
    )


def add_player(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--player", metavar="NAME", help="only this one")


def add_days(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--since", type=day, metavar="YYYY-MM-DD", help="the first day")
    parser.add_argument("--until", type=day, metavar="YYYY-MM-DD", help="the last day")


def add_reference(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--reference",
        metavar="NAME|FILE",
        help="what to judge by: default, paper, or a file made by `armcoach teach`",
    )


def add_model(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--model",
        default="default",
        metavar="NAME|FILE",
        help="default, paper (for counting), or a file made by `armcoach train` or `teach`",
    )


def add_profile(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--sport", choices=SPORTS, help="count each swing as that sport's own kind")
    why = "with --mass-kg, adds each throw's elbow torque (default: as recorded)"
    parser.add_argument("--height-m", type=number(*HEIGHTS_M), metavar="M", help=why)
    parser.add_argument("--mass-kg", type=number(*MASSES_KG), metavar="KG", help="the body's")


def add_fit_check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--fit-check",
        action="store_true",
        help="the recording opens with the fit check's three poses; correct the straps by them",
    )


def add_json(parser: argparse.ArgumentParser, what: str = "one event a line") -> None:
    parser.add_argument("--json", action="store_true", help=f"print JSON, {what}")


def setup_for(path: Path, args: argparse.Namespace) -> Setup:
    """How a recording was made: as it says itself, except where a flag says otherwise."""
    from device.files.recording import read_setup  # the daemon shares this module, and reads none

    setup = read_setup(path) or Setup()
    if args.arm not in (None, setup.arm):
        setup = replace(setup, arm=args.arm, turn_deg={})
    if getattr(args, "fit_check", False):
        setup = replace(setup, fit_check=True)
    given = {key: value for key in ("height_m", "mass_kg") if (value := getattr(args, key, None))}
    if len(given) == 1 and not setup.size:
        logging.warning("elbow torque is left out, since it needs both --height-m and --mass-kg")
    elif given:
        setup = replace(
            setup, size=replace(setup.size, **given) if setup.size else BodySize(**given)
        )
    setup = replace(setup, sport=getattr(args, "sport", None) or setup.sport)
    return replace(setup, reference=getattr(args, "reference", None) or setup.reference)


def check_replaceable(args: argparse.Namespace) -> None:
    if args.output and args.output.exists() and not args.force:
        raise InputError(f"{args.output} exists; choose another name, or replace it with --force")


def spare_recording(output: Path | None) -> None:
    """A slip in -o must not cost a practice."""
    from device.files.recording import is_recording  # as in setup_for

    if output and is_recording(output):
        raise InputError(f"{output} is a recording; choose another name for the output")


def loader_for(setup: Setup, args: argparse.Namespace) -> Loader:
    def reference() -> Reference:
        if getattr(args, "reference", None):
            return load_reference(setup.reference)
        with naming("name one with --reference, since the recording's own cannot be used"):
            return load_reference(setup.reference).with_limits(setup.limits_deg)

    def model(mode: str) -> Model:
        """The coach runs beside other analyses, so a model for the one leaves the others be."""
        try:
            given = load_model(mode, args.model)
        except InputError as error:
            if mode != "coach":
                raise
            if args.model not in SHIPPED_MODELS:  # a script may give every mode the same flag
                logging.warning("%s", error)
            return Model.shipped(mode)
        return given if (given.mode == "coach") == (mode == "coach") else Model.shipped(mode)

    return Loader(reference, model, setup.size, setup.sport)


def day(text: str) -> date:
    try:
        parsed = date.fromisoformat(text)
        if parsed.year not in range(1970, 2200):
            raise ValueError
        return parsed
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2026-06-19") from None


def whole(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdecimal() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(
                f"{text!r} is not a whole number from {least} to {most}"
            )
        return int(text)

    return parse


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
