"""armcoach evaluate: runs the analysis on a labelled folder and scores it."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from device.commands import options
from device.files.labelled import Labelled, read_folder
from device.files.recording import read_columns, read_recording, segments_in
from device.files.references import load_reference
from device.progress import progress
from models import Coach, InputError, Pipeline, Wearing
from models.motion.angles import track_angles
from models.samples import ARM_SEGMENTS
from models.scoring.angles import REFERENCE_COLUMNS, AngleScore
from models.scoring.coach import CoachScore, Timed


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, metavar="DIR", help="recordings, index.csv and truth.csv"
    )
    options.add_reference(parser)
    options.add_json(parser, "as one object")


def run(args: argparse.Namespace) -> None:
    reference = load_reference(args.reference or "default")
    coach, angles = CoachScore(), AngleScore()
    for recording in progress(read_folder(args.folder), unit="file"):
        if set(segments_in(recording.path)) >= set(ARM_SEGMENTS):
            pipeline = Pipeline([Timed(Coach(reference))], Wearing(recording.arm))
            events = list(pipeline.run(read_recording(recording.path)))
            coach.add(recording.path.name, recording.pace, events, recording.truth)
        _score_angles(recording, angles)
    scores = {
        name: score.result()
        for name, score in (("coach", coach), ("angles", angles))
        if score.files
    }
    if not scores:
        raise InputError(
            f"{args.folder}: nothing to score; the coach needs forearm and upperarm sensors, "
            "and angles need ref_ columns"
        )
    print(json.dumps(scores) if args.json else "\n".join(_lines(scores)))


def _score_angles(recording: Labelled, score: AngleScore) -> None:
    if truth := read_columns(recording.path, REFERENCE_COLUMNS):
        stretches = list(track_angles(read_recording(recording.path), Wearing(recording.arm)))
        estimate = {name: np.concatenate([s[name] for s in stretches]) for name in stretches[0]}
        score.add(recording.path.name, estimate, truth)


def _lines(scores: dict[str, Any]) -> Iterator[str]:
    if coach := scores.get("coach"):
        yield f"Throws found: {coach['found']} of {coach['throws']}"
        yield f"False throws: {coach['false_throws']} (abandoned: {coach['abandoned_counted']})"
        yield (
            f"Abandoned throws noticed: {coach['abandoned_noticed']} of {coach['abandoned']}"
            f" (false alarms: {coach['false_interruptions']})"
        )
        for pace, group in coach["judged"].items():
            yield (
                f"Judged right, {pace}: {group['right']} of {group['throws']}"
                f" ({group['percent']:.1f} %);"
                f" verdict at most {group['longest_delay_s']:.2f} s after release"
            )
        for angle, error_deg in coach["angle_error_deg"].items():
            yield f"Mean error, {angle}: {error_deg:.2f} deg"
        yield from (f"  {mistake}" for mistake in coach["mistakes"])
    for name, rmse in scores.get("angles", {}).items():
        yield f"Mean RMSE, {name}: {rmse['mean_deg']:.2f} deg over {len(rmse['files_deg'])} files"
