"""armcoach analyze: a recording in, its events out."""

import argparse
import json
import logging
from collections import Counter
from pathlib import Path

from device import modes
from device.cli import options, summaries
from device.files.recording import read_recording, read_setup, segments_in
from device.files.trained import load_model
from device.modes import MODES
from device.modes.coach import paper
from device.modes.coach.tally import coached
from device.store.history.walk_through import is_walk_through
from models import Coach
from models.counting.exposure import Ceiling, Exposure, watched_segment
from models.events import (
    Event,
)
from models.pipeline import Analysis
from models.samples import ARM_SEGMENTS, InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a recording (CSV, or CSV.gz)")
    parser.add_argument("--mode", choices=MODES, default="coach", help="what to look for")
    options.add_arm(parser)
    options.add_reference(parser)
    options.add_model(parser)
    options.add_fit_check(parser)
    options.add_profile(parser)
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
    loader = options.loader_for(setup, args)
    analyses = [MODES[args.mode].analysis(loader)]
    _tell_what_is_unused(args, analyses[0])
    if args.histograms:
        analyses.append(Exposure(watched_segment(segments_in(args.file))))
    if args.ceiling:
        analyses.append(Ceiling(args.ceiling))
    needed = [segment for analysis in analyses for segment in analysis.segments]
    summary = summaries.Summary(args.mode, setup.sport)
    counts: Counter[str] = Counter()
    pipeline = setup.pipeline(analyses)
    events = pipeline.run(read_recording(args.file, needed))
    if isinstance(analyses[0], Coach):
        reference = loader.reference()
        events = (paper.marked(event, reference) for event in events)
    for event in events if args.json else coached(events):
        if args.json:
            print(json.dumps(event))
        elif event["type"] != "step" or args.mode == "drill":  # its throw says the same
            summary.add(event)
            kind = str(event.get("kind", event["type"]))
            counts[kind] += not (event["type"] == "throw" and is_walk_through(event))
            _show(event, counts[kind])
    if not args.json:
        print(summary.text())
        assumed = not (args.arm or read_setup(args.file)) and pipeline.wearing.arm == setup.arm
        if assumed and not _shows_the_arm(args, analyses[0]):
            logging.info("taken as a right arm; for a left one, add --arm left")


def _shows_the_arm(args: argparse.Namespace, analysis: Analysis) -> bool:
    """A throw that both sensors saw does. One sensor cannot, nor can a straight arm's exercise."""
    if args.mode == "count" and args.file.is_file():
        return set(ARM_SEGMENTS) <= set(segments_in(args.file))
    return isinstance(analysis, Coach)


def _is_coachs(model: str) -> bool:
    try:
        return load_model("coach", model).mode == "coach"
    except InputError:
        return False


def _tell_what_is_unused(args: argparse.Namespace, analysis: Analysis) -> None:
    if isinstance(analysis, Coach) and args.model != "default" and not _is_coachs(args.model):
        logging.warning("--model is no coach's model; a taught throw goes with --reference")
    if args.reference and not isinstance(analysis, Coach):
        logging.warning("--reference is used only in coach mode and drill mode")


def _show(event: Event, number: int) -> None:
    title, *details = modes.lines(event, number)
    details += summaries.histogram_lines(event) if event["type"] == "exposure" else []
    print(f"{title} (at {event['t']:.1f} s)", *details, sep="\n  ", end="\n\n" if details else "\n")
