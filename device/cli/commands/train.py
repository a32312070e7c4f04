"""armcoach train: labelled folders in; a model, and its scores on people it has not seen, out."""

import argparse
import json
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from device.cli import options, score_sheets
from device.files.labelled import read_recordings
from device.files.output import write_bytes
from device.files.progress import progress
from models.learning.people import Job
from models.rehab.names import EXERCISES
from models.rehab.task_features import TASKS
from models.samples import InputError

# For each mode, its training module, and the kinds by which its folders are known.
TRAINERS = {
    "count": ("models.training.counter", {"throw", "serve"}),
    "tasks": ("models.training.tasks", {*TASKS, "comb_hair"}),
    "rehab": ("models.training.exercises", set(EXERCISES)),
    "coach": ("models.training.steps", set()),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folders", type=Path, nargs="+", metavar="DIR", help="labelled folders")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="OUT.npz", help="where to save the model"
    )
    parser.add_argument("--mode", choices=TRAINERS, help="what to train (default: by the labels)")
    parser.add_argument("--method", help="paper, for the paper's own configuration")
    parser.add_argument(
        "--test",
        type=Path,
        action="append",
        default=[],
        metavar="DIR",
        help="score on it, but never learn from it",
    )
    parser.add_argument(
        "--folds",
        type=options.whole(0, 100),
        default=5,
        metavar="N",
        help="0 skips the scoring (default: 5)",
    )
    parser.add_argument(
        "--splits",
        type=options.whole(1, 100),
        default=1,
        metavar="N",
        help="for counting, deal the people into folds N times; gives each score's mean and range",
    )
    parser.add_argument(
        "--together",
        nargs="+",
        default=[],
        metavar="A+B",
        help="people to hold out as one, such as s01+s02",
    )
    parser.add_argument(
        "--epochs",
        type=options.whole(0, 10_000),
        default=10,
        metavar="N",
        help="of the paper's CRNN (default: 10)",
    )
    parser.add_argument(
        "--seed",
        type=options.whole(0, 2**31),
        default=0,
        metavar="N",
        help="of every random choice (default: 0)",
    )
    parser.add_argument(
        "--quick", action="store_true", help="a small, rough model, to check the labels"
    )
    parser.add_argument("--force", action="store_true", help="replace OUT.npz if it exists")
    options.add_json(parser, "as one object")


def run(args: argparse.Namespace) -> None:
    options.check_replaceable(args)
    if args.output and not args.output.parent.is_dir():
        raise InputError(f"{args.output}: the folder {args.output.parent} does not exist")
    recordings = [r for folder in args.folders for r in read_recordings(folder)]
    kinds = {row["kind"] for r in recordings for row in r.truth} | {r.kind for r in recordings}
    mode = args.mode or next((mode for mode, (_, its) in TRAINERS.items() if kinds & its), "count")
    try:
        trainer = import_module(TRAINERS[mode][0])
    except ImportError as error:
        raise InputError(
            f"training needs {error.name}: pip install '.[train]' in the project"
        ) from None
    method = args.method or trainer.METHODS[0]
    if method not in trainer.METHODS:
        raise InputError(f"--method for {mode} is one of {', '.join(trainer.METHODS)}")
    if args.splits > 1 and mode != "count":
        raise InputError(f"--splits is for --mode count, not {mode}")
    recordings += [r for folder in args.test for r in read_recordings(folder, train=False)]
    if args.output and (mode, method) == ("tasks", "paper"):
        raise InputError("the paper's chain needs each task cut out, so it makes no model; drop -o")
    group = {person: together for together in args.together for person in together.split("+")}
    if strangers := group.keys() - {recording.person for recording in recordings}:
        raise InputError(f"--together names {min(strangers)!r}, who is in no index.csv")
    recordings = [replace(r, person=group.get(r.person, r.person)) for r in recordings]
    job = Job(
        recordings, method, args.folds, args.seed, args.quick, args.epochs, progress, args.splits
    )
    model, scores = trainer.train(job)
    if args.output:
        write_bytes(args.output, model.to_bytes())
    if args.json:
        print(json.dumps({"mode": mode, "method": method, "held_out": scores}))
        return
    for name, score in scores.items():
        print(
            f"{name}, with its people held out", *getattr(score_sheets, mode)(score), "", sep="\n"
        )
    if args.output:
        print(f"Wrote {args.output}. Use it with --model.")
    elif model:
        print("Add -o OUT.npz to keep the model.")
