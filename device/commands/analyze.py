"""armcoach analyze: a recording in, each throw's verdict out."""

import argparse
import json
from collections import Counter
from pathlib import Path

from device import wording
from device.commands import options
from device.files.recording import read_recording
from device.files.references import load_reference
from device.modes import MODES


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a recording (CSV, or CSV.gz)")
    parser.add_argument("--mode", choices=MODES, default="coach", help="what to look for")
    options.add_arm(parser)
    options.add_reference(parser)
    options.add_fit_check(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> None:
    setup = options.setup_for(args.file, args)
    coach = MODES[args.mode].analysis(load_reference(setup.reference))
    pipeline = setup.pipeline([coach])
    throws = clean = 0
    faults: Counter[str] = Counter()
    for event in pipeline.run(read_recording(args.file, coach.segments)):
        if event["type"] == "throw":
            throws += 1
            clean += wording.is_clean(event)
            faults.update(event["faults"])
        if args.json:
            print(json.dumps(event))
        else:
            title, *details = wording.lines(event, throws)
            print(f"{title} (at {event['t']:.1f} s)", *details, sep="\n  ", end="\n\n")
    if not args.json:
        print(wording.summary(throws, clean, faults, setup.arm))
