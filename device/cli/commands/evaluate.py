"""armcoach evaluate: runs the analysis on a labelled folder and scores it."""

import argparse
import json
import logging
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from device.cli import options, score_sheets
from device.cli.corrections import corrected
from device.files.labelled import Labelled, read_folder
from device.files.progress import progress
from device.files.recording import read_columns, read_recording, segments_in
from device.files.setup import Setup
from device.files.trained import load_model
from device.modes import MODES
from device.modes.mode import Loader
from models import InputError, Pipeline
from models.angles import track_angles
from models.rehab.names import STANDARD
from models.rehab.task_features import task_kind
from models.samples import ARM_SEGMENTS
from models.scoring.angles import REFERENCE_COLUMNS, AngleScore
from models.scoring.coach import CoachScore
from models.scoring.counts import CountScore
from models.scoring.leaving import with_leaving_times
from models.scoring.rehab import SetScore, TaskScore
from models.scoring.timing import run_timed

# The types of event that each mode's score is about.
TYPES = {
    "coach": ("throw", "interrupted", "step", "wear"),
    "count": ("action",),
    "rehab": ("set",),
    "tasks": ("task",),
}
KNOWN_KINDS = ("throw", "serve", "aborted", "other")  # besides the exercises and tasks


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, metavar="DIR", help="recordings, index.csv and truth.csv"
    )
    parser.add_argument(
        "--mode", choices=[*TYPES, "angles"], help="default: all that the sensors and labels suit"
    )
    options.add_reference(parser)
    options.add_model(parser)
    options.add_json(parser, "as one object")


def run(args: argparse.Namespace) -> None:
    loader = options.loader_for(Setup(reference=args.reference or "default"), args)
    loader = Loader(cache(loader.reference), cache(loader.model))
    recordings = read_folder(args.folder)
    kinds = {row["kind"] for recording in recordings for row in recording.truth}
    if idle := sorted(k for k in kinds - {*KNOWN_KINDS, *STANDARD} if not task_kind(k)):
        logging.info("these kinds in truth.csv count as nothing to find: %s", ", ".join(idle))
    labelled = {"rehab": kinds & set(STANDARD), "tasks": any(map(task_kind, kinds))}
    # A folder with no truth at all is there to show false events, in any mode.
    modes = [m for m in [*TYPES, "angles"] if labelled.get(m, True) or not kinds]
    modes = [args.mode] if args.mode else modes
    if args.model != "default" and not args.mode:
        modes = [load_model("count", args.model).mode]
    scores: dict[str, Any] = {
        "coach": CoachScore(),
        "count": CountScore(),
        "rehab": SetScore(),
        "tasks": TaskScore(),
        "angles": AngleScore(),
    }
    for recording in progress(recordings, unit="file"):
        segments = set(segments_in(recording.path))
        analyses = {mode: MODES[mode].analysis(loader) for mode in modes if mode in TYPES}
        analyses = {
            m: a
            for m, a in analyses.items()
            if segments >= set(a.segments) and segments & set(ARM_SEGMENTS)
        }
        pipeline = Pipeline(list(analyses.values()), recording.wearing())
        events, seconds = run_timed(pipeline, read_recording(recording.path) if analyses else ())
        for mode in analyses:
            its = [event for event in events if event["type"] in TYPES[mode]]
            if mode == "coach":
                truth = with_leaving_times(recording.truth, read_recording(recording.path))
                scores[mode].add(
                    recording.path.name, recording.pace, its, truth, seconds, recording.condition
                )
            else:
                scores[mode].add(its, recording.truth, seconds, recording.pace or "")
        if "angles" in modes:
            _score_angles(recording, scores["angles"])
    results = {name: score.result() for name, score in scores.items() if score.files}
    if not results:
        raise InputError(
            f"{args.folder}: nothing to score; it lacks the sensors, or ref_ columns, for that"
        )
    for mode in results.keys() - {"angles"}:
        if args.folder.resolve().name in loader.model(mode).card.get("sources", ()):
            logging.warning(
                "the %s model learned from a folder of this name; if these are the same people, "
                "only `armcoach train` gives a fair score", mode,
            )  # fmt: skip
    lines = [line for name, score in results.items() for line in getattr(score_sheets, name)(score)]
    print(json.dumps(results) if args.json else "\n".join(lines))


def _score_angles(recording: Labelled, score: AngleScore) -> None:
    if truth := read_columns(recording.path, REFERENCE_COLUMNS):
        wearing = corrected(recording.path, Setup().worn_as(recording.wearing())).wearing
        stretches = list(track_angles(read_recording(recording.path), wearing))
        estimate = {name: np.concatenate([s[name] for s in stretches]) for name in stretches[0]}
        score.add(recording.path.name, estimate, truth)
