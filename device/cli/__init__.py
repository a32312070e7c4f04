"""The `armcoach` command: picks a subcommand, and turns bad input into one clear message."""

import argparse
import gc
import io
import logging
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from keyword import iskeyword

from device import __version__

# Each is a module of device.cli.commands with `configure` and `run`. Only the chosen one is
# imported, so the daemon never pays for what offline work needs.
COMMANDS = {
    "demo": "play a short practice on the synthetic arm",
    "run": "be the device: coach, store and show, until stopped",
    "doctor": "check each part, and say what to do about each failure",
    "settings": "print the default settings file, or check yours",
    "history": "show the stored events",
    "workload": "show each player's throws by day, against the limits",
    "team": "say who may pitch on a day, and how many",
    "pitches": "type a game's pitch count, or list or undo what was typed",
    "merge": "merge players' exports, or a backup, into the history",
    "adherence": "show each week's exercises against the plan, and task times",
    "player": "list the players, back them up, or export or delete all of one's data",
    "phones": "list or forget the paired phones",
    "record": "save the sensors' raw samples to a file",
    "analyze": "judge or count the throws, sets or tasks in a recording",
    "angles": "write orientations and joint angles for a recording",
    "import": "convert a phone's, a watch's or another logger's export to a recording",
    "report": "write one HTML page on a recording, or on the stored history",
    "teach": "adapt to one player, from about five good throws or a set of each exercise",
    "train": "learn from labelled folders, and score on people held out",
    "bench": "measure what the daemon costs on this computer",
    "evaluate": "score the analysis against a labelled folder",
}
BAD_INPUT = 2
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # it was closed
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace", line_buffering=True)
    logging.basicConfig(format="armcoach: %(message)s", level=logging.INFO, force=True)
    logging.getLogger("matplotlib").setLevel(logging.WARNING)  # it announces its font cache
    chosen = argv[0] if argv else ""
    if chosen in ("run", "angles"):  # their arrays are too small to share, and threads cost
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()  # imports make many objects, and no garbage to speak of
    try:
        parser = _parser(chosen)
        gc.freeze()
        gc.enable()
        return _run(parser.parse_args(argv))
    finally:
        gc.unfreeze()
        gc.enable()


def _run(args: argparse.Namespace) -> int:
    from models.samples import InputError  # with numpy, which reads the environment as it loads

    try:
        return args.run(args) or 0
    except InputError as error:
        logging.error("error: %s", error)
    except BrokenPipeError:
        # The reader has seen enough. Keep Python's last flush from complaining too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        logging.error(
            "error: %s", f"{error.filename}: {error.strerror}" if error.filename else error
        )
    except KeyboardInterrupt:
        return INTERRUPTED
    return BAD_INPUT


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="armcoach",
        description="A wearable throwing coach. It gives cues, and is not a medical device.",
        allow_abbrev=False,  # a new flag must never change what an old command line means
    )
    parser.add_argument("--version", action="version", version=f"armcoach {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    # The other commands are needed only to list them.
    for name in [chosen] if chosen in COMMANDS else COMMANDS:
        summary = COMMANDS[name]
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == chosen:
            module = import_module(f"device.cli.commands.{name}{'_' if iskeyword(name) else ''}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser
