"""A player's own throws and serves in, their own counter out."""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from device.cli import corrections, options
from device.files.labelled import read_folder
from device.files.output import write_bytes
from device.files.recording import read_recording
from device.files.table import plain_name
from device.files.trained import load_model
from models import InputError, Model, Wearing
from models.counting import thresholds as th
from models.counting.judging import checked
from models.counting.personal import ExampleFinder, Windows, adapt
from models.counting.swings import Swing
from models.motion.tracker import frames_of
from models.samples import naming
from models.scoring.counts import KINDS

Found = Iterator[tuple[str, Path, Swing]]


def teach(args: argparse.Namespace) -> None:
    model = checked(load_model("count", args.model))
    swings: dict[str, list[Windows]] = defaultdict(list)
    inputs = list(args.files)
    for given in args.files:
        for kind, path, swing in (_in_folder if given.is_dir() else _in_file)(given, model, args):
            swings[kind].append(swing.windows)
            inputs.append(path)
            print(f"{kind.capitalize()} {len(swings[kind])}: {path.name} at {swing.peak.t:.1f} s")
    if not swings:
        raise InputError("no overarm swing was found at a time labelled as a throw or a serve")
    for kind, its in swings.items():
        if len(its) < th.TEACH_EXAMPLES:
            raise InputError(
                f"teaching needs {th.TEACH_EXAMPLES} {kind}s, and found only {len(its)}"
            )
    write_bytes(args.output, adapt(model, swings).to_bytes(), inputs)
    print(f"Wrote {args.output}. Use it with --mode count --model {args.output}")


def _in_file(path: Path, model: Model, args: argparse.Namespace) -> Found:
    named = [kind for kind in KINDS if kind in plain_name(path.name)]
    if len(named) != 1:
        raise InputError(f"{path}: its name must hold one of {', '.join(KINDS)}")
    wearing = corrections.corrected(path, options.setup_for(path, args)).wearing
    swings = _swings(path, wearing, ExampleFinder(model))
    if not swings:
        raise InputError(f"{path}: it holds no overarm swing")
    return ((named[0], path, swing) for swing in swings)


def _in_folder(folder: Path, model: Model, args: argparse.Namespace) -> Found:
    for one in read_folder(folder):
        rows = [row for row in one.truth if row["kind"] in KINDS]
        if not rows and one.kind not in KINDS:
            continue
        wearing = Wearing(args.arm) if args.arm else one.wearing()
        swings = _swings(one.path, wearing, ExampleFinder(model, labelled=bool(rows)))
        if not rows:
            yield from ((one.kind, one.path, swing) for swing in swings)
        for row in rows:
            if near := [s for s in swings if abs(s.peak.t - row["t"]) <= th.SAME_THROW_S]:
                yield row["kind"], one.path, max(near, key=lambda swing: swing.peak.rate_dps)


def _swings(path: Path, wearing: Wearing, finder: ExampleFinder) -> list[Swing]:
    swings = []
    for frame in frames_of(read_recording(path), wearing):
        with naming(path):
            swings += finder.step(frame)
    return swings + finder.finish()
