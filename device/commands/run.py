"""armcoach run: the daemon."""

import argparse
import json
import sys
from collections.abc import Callable
from contextlib import closing
from typing import TYPE_CHECKING

from device import wording
from device.appliance.daemon import Daemon
from device.appliance.service import serve
from device.commands import options, parts
from device.history.dates import HostClock
from device.history.folder import default_folder, holding
from device.history.journal import Journal
from device.modes import MODES
from models.samples import ARMS, Event

if TYPE_CHECKING:
    from device.appliance.simulation import Simulation

# Made-up throws must not count toward a real player's day.
SIMULATED_PLAYER = "Simulation"


def configure(parser: argparse.ArgumentParser) -> None:
    parts.configure(parser)
    parser.add_argument("--player", metavar="NAME", help="who wears it (default: whoever did last)")
    parser.add_argument("--arm", choices=ARMS, help="change the player's arm")
    parser.add_argument("--mode", choices=MODES, help="change the player's mode")
    options.add_json(parser, "each event once it is stored")


def run(args: argparse.Namespace) -> None:
    settings, rig, simulation = parts.open_parts(args)
    folder = args.data_dir or default_folder()
    guest = args.player or (SIMULATED_PLAYER if simulation and not args.data_dir else None)
    on_stored: Callable[[Event], None] = _print_json if args.json else lambda _: None
    with holding(folder), closing(Journal(folder, HostClock(), on_stored)) as journal:
        daemon = Daemon(settings, rig, folder, journal, guest)
        if simulation and simulation.setup:
            daemon.wearer.wear_as(simulation.setup)
        if args.arm:
            daemon.wearer.change_arm(args.arm)
        if args.mode:
            daemon.wearer.change_mode(args.mode)
        if simulation:
            _serve_simulated(daemon, simulation, quiet=args.json)
            return
        if sys.stdout.isatty() and not args.json:  # a service's log is no place for a child's data
            daemon.listeners.append(lambda event: print(*wording.lines(event), sep="\n"))
        serve(daemon, rig)


def _print_json(event: Event) -> None:
    # One write, so that a kill cannot leave half a line.
    sys.stdout.write(json.dumps(event) + "\n")


def _serve_simulated(daemon: Daemon, simulation: "Simulation", quiet: bool) -> None:
    """Shows the simulated panel's own RAM, so the picture has been through the real driver."""
    from device.appliance import keyboard
    from device.terminal import Terminal

    terminal = Terminal(sys.stdout)
    lines: list[str] = []
    frames = 0

    def show() -> None:
        nonlocal frames
        if terminal.live and (lines or frames != simulation.oled.frames):
            frames = simulation.oled.frames
            terminal.show(simulation.oled.image, lines)
        elif lines:
            print(*lines, sep="\n")
        lines.clear()

    def quit() -> None:
        daemon.stopping = True

    with keyboard.keys_as_buttons(simulation.gpio, simulation.settings.button_pins, quit):
        if quiet:
            serve(daemon, simulation.rig)
            return
        if terminal.live:
            print(keyboard.HELP)
        daemon.listeners.append(lambda event: lines.extend(wording.lines(event)))
        serve(daemon, simulation.rig, show)
        show()
