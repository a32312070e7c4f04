"""armcoach teach: a player's good throws or exercise sets in, their own reference or model out."""

import argparse
import logging
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from unicodedata import normalize

from device import modes
from device.cli import corrections, options
from device.files.labelled import read_folder
from device.files.output import write_bytes
from device.files.setup import Setup
from device.files.table import plain_name
from device.lesson import Lesson
from device.modes.coach import words
from device.state import Subject
from device.wording import plural
from models import Exercises, InputError, Model, Wearing
from models.rehab.names import OTHER, exercise_kind
from models.rehab.personal import ExerciseTeacher
from models.rehab.repertoire import Repertoire
from models.rehab.thresholds import TEACH_REPS
from models.scoring.counts import KINDS
from models.throwing.faults import FAULTS
from models.throwing.teach import ThrowTeacher

SUBJECTS: dict[str, Subject] = {"coach": "throw", "count": "counter", "rehab": "exercise"}
_NOTHING_FOUND = {
    "count": "overarm swing",
    "rehab": f"set to learn from; record about {TEACH_REPS} evenly paced repetitions",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        type=Path,
        nargs="+",
        metavar="FILE",
        help="good throws only; for rehab, one set each, with its exercise in the file's name;"
        " for count, files with throw or serve in their names, or a labelled folder",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="OUT",
        help="a reference (.toml), or for count and rehab a model (.npz)",
    )
    parser.add_argument(
        "--mode",
        choices=SUBJECTS,
        default="coach",
        help="what to teach: a throw, the counter or exercises (default: coach)",
    )
    options.add_model(parser)
    options.add_arm(parser)
    options.add_fit_check(parser)
    parser.add_argument(
        "--name", help="what to call the reference (default: the file's name), or a new exercise"
    )
    parser.add_argument(
        "--move-limits", action="store_true", help="move any limit that these throws break"
    )
    parser.add_argument(
        "--underhand", action="store_true", help="for a windmill pitch or a toss; moves limits too"
    )
    parser.add_argument("--force", action="store_true", help="replace OUT if it exists")


def run(args: argparse.Namespace) -> None:
    options.check_replaceable(args)
    loader = options.loader_for(Setup(), args)
    lesson = Lesson(SUBJECTS[args.mode], loader, overhand=not args.underhand)
    teacher, inputs = lesson.teacher, list(args.files)
    model = loader.model("rehab") if isinstance(teacher, ExerciseTeacher) else None
    counts: Counter[str] = Counter()
    for path, setup, kind, labels_t in _recordings(args, model):
        inputs.append(path)
        before = counts[kind]
        for event in lesson.take(path, setup, kind, labels_t, [Exercises(model)] if model else []):
            if event["type"] == "note":
                logging.warning("%s, at %.1f s: %s", path, event["t"], event["text"])
            elif event["type"] == "example":
                counts[kind] += 1
                print(f"{kind.capitalize()} {counts[kind]}: {path.name} at {event['t']:.1f} s")
            elif event["type"] == "set" and event["kind"] not in (kind, OTHER):
                text = "%s looks like %s, so teach that too, or the two may be mixed up"
                logging.warning(text, path, event["kind"])
            elif event["type"] == "wear":
                corrections.tell(path, event)
            elif event["type"] == "fit_check" and event["status"] == "unknown":
                raise InputError(f"{path}: {'; '.join(modes.lines(event)[1:])}")
        if isinstance(teacher, ExerciseTeacher):
            counts[kind] = sum(example.kind == kind for example in teacher.examples)
        if counts[kind] == before and args.mode in _NOTHING_FOUND and path in args.files:
            raise InputError(f"{path}: it holds no {_NOTHING_FOUND[args.mode]}")
    if isinstance(teacher, ThrowTeacher):
        _write_reference(teacher, args)
        return
    write_bytes(args.output, teacher.model().to_bytes(), inputs)
    for kind, sets in counts.items() if model else ():
        print(f"Learned {kind} from {plural(sets, 'set')}.")
    print(f"Wrote {args.output}. Use it with --mode {args.mode} --model {args.output}")


def _recordings(
    args: argparse.Namespace, exercises: Model | None
) -> Iterator[tuple[Path, Setup, str, list[float]]]:
    """Each with what it shows, and the times of that if they are labelled."""
    for path in args.files:
        if args.mode == "count" and path.is_dir():
            for one in read_folder(path):
                setup = Setup().worn_as(Wearing(args.arm) if args.arm else one.wearing())
                labels_t = {k: [row["t"] for row in one.truth if row["kind"] == k] for k in KINDS}
                labelled = [kind for kind in KINDS if labels_t[kind]]
                for kind in labelled or {one.kind} & set(KINDS):
                    yield one.path, setup, kind, labels_t[kind]
            continue
        if exercises and args.name is not None:
            kind = exercise_kind(args.name)
        elif exercises:
            known = [kind for kind in Repertoire.of(exercises).classes[1:] if kind != OTHER]
            kind = _named_in(path, known, "; for a new exercise, give --name")
        else:
            kind = _named_in(path, list(KINDS)) if args.mode == "count" else "throw"
        yield path, corrections.corrected(path, options.setup_for(path, args)), kind, []


def _named_in(path: Path, known: list[str], advice: str = "") -> str:
    held = [kind for kind in known if kind in normalize("NFC", plain_name(path.name))]
    # `seated_abduction` holds `abduction` too.
    named = [kind for kind in held if sum(kind in longer for longer in held) == 1]
    if len(named) != 1:
        raise InputError(f"{path}: its name must hold one of {', '.join(known)}{advice}")
    return named[0]


def _write_reference(teacher: ThrowTeacher, args: argparse.Namespace) -> None:
    reference = teacher.reference(args.name or args.output.stem)
    would_move, moves = teacher.would_move(), args.move_limits or args.underhand
    reference = reference.with_limits(would_move if moves else {})
    write_bytes(args.output, reference.to_toml().encode(), args.files)
    for fault in (fault for fault in FAULTS if fault.angle in would_move):
        name, deg = words.ADVICE[fault.code].name, would_move[fault.angle]
        outcome = f"is now {deg:g} instead of {fault.limit_deg:g}"
        if not moves:
            outcome = f"stays at {fault.limit_deg:g}; --move-limits would make it {deg:g}"
        logging.warning('these throws get "%s". The limit on %s %s', name, fault.angle, outcome)
    print(f"Wrote {args.output} from {teacher.done} throws. Use it with --reference {args.output}")
