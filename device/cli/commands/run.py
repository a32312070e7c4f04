"""armcoach run: the daemon."""

import argparse
import json
import logging
import sys
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from device import modes
from device.cli import hardware_options, options
from device.cli.retrying import is_worth_retrying
from device.daemon.health.log_file import keeping_log
from device.daemon.loop import Daemon
from device.daemon.service import serve
from device.modes import MODES
from device.store.dates import HostClock
from device.store.folder import default_folder, holding
from device.store.journal import Journal
from device.store.players import SIMULATED
from models.events import Event
from models.samples import ARMS, InputError

FAILED = 1  # systemd starts it again, which it does not after bad input


def configure(parser: argparse.ArgumentParser) -> None:
    hardware_options.configure(parser)
    parser.add_argument("--player", metavar="NAME", help="who wears it (default: whoever did last)")
    parser.add_argument("--arm", choices=ARMS, help="change the player's arm")
    parser.add_argument("--mode", choices=MODES, help="change the player's mode")
    parser.add_argument(
        "--control",
        type=Path,
        metavar="DIR",
        help="in a simulation, offer keys (a pipe), screen.png, phone.sock and phone2.sock here",
    )
    parser.add_argument(
        "--bluetooth", action="store_true", help="in a simulation, use this computer's Bluetooth"
    )
    options.add_json(parser, "each event once it is stored")


def run(args: argparse.Namespace) -> int:
    try:
        return _run(args)
    except (OSError, InputError) as error:
        if isinstance(error, BrokenPipeError) or not is_worth_retrying(error):
            raise
        logging.error("error: %s", error)
        return FAILED


def _run(args: argparse.Namespace) -> int:
    settings, hardware, simulation = hardware_options.open_hardware(args)
    if args.control and not simulation:
        raise InputError("--control needs --simulate")
    if simulation:  # trying it out must not take over a laptop's pairing
        settings = replace(settings, bluetooth=args.bluetooth)
    folder = args.data_dir or default_folder()
    guest = args.player or (SIMULATED if simulation and not args.data_dir else None)
    on_stored: Callable[[Event], None] = _print_json if args.json else lambda _: None
    with (
        holding(folder),
        keeping_log(folder),
        closing(Journal(folder, HostClock(), on_stored)) as journal,
    ):
        daemon = Daemon(settings, hardware, folder, journal, guest)
        if args.player and (args.data_dir or not simulation):
            daemon.practice.change_player(args.player)  # the next start is theirs too
        if simulation and simulation.setup:
            daemon.practice.wear_as(simulation.setup)
        if args.arm:
            daemon.practice.change_arm(args.arm)
        if args.mode:
            daemon.practice.change_mode(args.mode)
        if simulation:
            from device.cli.console import Console

            console = Console(simulation, args.control, args.json, daemon.radio, daemon.stop)
            daemon.listeners.append(console.tell)
            with console.opened():
                serve(daemon, hardware, console.show)
            return 0
        if sys.stdout.isatty() and not args.json:  # a service's log is no place for a child's data
            daemon.listeners.append(lambda event: print(*modes.lines(event), sep="\n"))
        try:
            serve(daemon, hardware)
        except (OSError, InputError) as error:  # not the settings, so systemd should try again
            logging.error("error: %s", error)
            return FAILED
    return 0


def _print_json(event: Event) -> None:
    # One write, so that a kill cannot leave half a line.
    sys.stdout.write(json.dumps(event) + "\n")
