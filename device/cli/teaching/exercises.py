"""Sets of exercises in, the player's own model out."""

import argparse
import logging
from collections import defaultdict

from device.cli import corrections, options
from device.files.output import write_bytes
from device.files.recording import read_recording
from device.files.table import plain_name
from device.files.trained import load_model
from models import InputError
from models.motion.tracker import frames_of
from models.rehab import exercise_features, personal
from models.rehab.exercise_features import EXERCISES
from models.samples import Array


def teach(args: argparse.Namespace) -> None:
    model = load_model("rehab", args.model).check("rehab", exercise_features.SIZES)
    sets: dict[str, list[Array]] = defaultdict(list)
    for path in args.files:
        named = [kind for kind in EXERCISES if kind in plain_name(path.name)]
        if len(named) != 1:
            raise InputError(f"{path}: its name must hold one of {', '.join(EXERCISES)}")
        setup = corrections.corrected(path, options.setup_for(path, args))
        frames = frames_of(read_recording(path, ["forearm"]), setup.wearing)
        sets[named[0]] += personal.describe_set(model, frames)
    write_bytes(args.output, personal.adapt(model, sets).to_bytes(), args.files)
    if missing := [kind for kind in EXERCISES if kind not in sets]:
        logging.warning("not taught, so perhaps taken for one that was: %s", ", ".join(missing))
    print(f"Wrote {args.output}. Use it with --mode rehab --model {args.output}")
