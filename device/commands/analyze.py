"""armcoach analyze: a recording in, its events out."""

import argparse
import json
from collections import Counter
from pathlib import Path

from device import summaries, wording
from device.commands import options
from device.files.recording import read_recording, segments_in
from device.modes import MODES
from models.counting.exposure import Ceiling, Exposure
from models.samples import ARM_SEGMENTS, Event


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a recording (CSV, or CSV.gz)")
    parser.add_argument("--mode", choices=MODES, default="coach", help="what to look for")
    options.add_arm(parser)
    options.add_reference(parser)
    options.add_model(parser)
    options.add_fit_check(parser)
    parser.add_argument(
        "--histograms",
        action="store_true",
        help="add the time and visits at each elevation and rate",
    )
    parser.add_argument(
        "--ceiling",
        type=options.number(1, 180),
        metavar="DEG",
        help="tell when the upper arm rises above this",
    )
    options.add_json(parser)


def run(args: argparse.Namespace) -> None:
    setup = options.setup_for(args.file, args)
    analyses = [MODES[args.mode].analysis(options.kit_for(setup, args))]
    if args.histograms:
        segments = segments_in(args.file)
        analyses.append(
            Exposure(next((s for s in ARM_SEGMENTS[::-1] if s in segments), segments[0]))
        )
    if args.ceiling:
        analyses.append(Ceiling(args.ceiling))
    needed = [segment for analysis in analyses for segment in analysis.segments]
    summary = summaries.Summary(args.mode, setup.arm)
    counts: Counter[str] = Counter()
    for event in setup.pipeline(analyses).run(read_recording(args.file, needed)):
        if args.json:
            print(json.dumps(event))
        else:
            summary.add(event)
            kind = str(event.get("kind", event["type"]))
            counts[kind] += 1
            _show(event, counts[kind])
    if not args.json:
        print(summary.text())


def _show(event: Event, number: int) -> None:
    title, *details = wording.lines(event, number)
    details += summaries.histogram_lines(event) if event["type"] == "exposure" else []
    print(f"{title} (at {event['t']:.1f} s)", *details, sep="\n  ", end="\n\n" if details else "\n")
