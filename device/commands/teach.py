"""armcoach teach: recordings of a player's good throws in, their own reference out."""

import argparse
import logging
from pathlib import Path

from device import wording
from device.commands import options
from device.files.output import replacing
from device.files.recording import read_recording
from models import InputError
from models.throwing.faults import FAULTS
from models.throwing.teach import Teacher


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", type=Path, nargs="+", metavar="FILE", help="recordings of good throws only"
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.toml")
    options.add_arm(parser)
    options.add_fit_check(parser)
    parser.add_argument("--name", help="what to call the reference (default: the file's name)")
    parser.add_argument("--underhand", action="store_true", help="for a windmill pitch or a toss")
    parser.add_argument("--force", action="store_true", help="replace OUT.toml if it exists")


def run(args: argparse.Namespace) -> None:
    if args.output.exists() and not args.force:
        raise InputError(f"{args.output} exists; choose another name, or replace it with --force")
    teacher = Teacher(overhand=not args.underhand)
    throws = 0
    for path in args.files:
        teacher.begin_recording()
        pipeline = options.setup_for(path, args).pipeline([teacher])
        for event in pipeline.run(read_recording(path, teacher.segments)):
            if event["type"] == "example":
                throws += 1
                print(f"Throw {throws}: {path.name} at {event['t']:.1f} s")
            elif event["status"] != "ok":
                raise InputError(f"{path}: {'; '.join(wording.lines(event)[1:])}")
    reference = teacher.reference(args.name or args.output.stem)
    with replacing(args.output, inputs=args.files) as out:
        out.write(reference.to_toml())
    for fault in FAULTS:
        if (limit_deg := reference.limits_deg[fault.angle]) != fault.limit_deg:
            logging.warning(
                'these throws would get "%s", so the limit on %s is now %g instead of %g',
                wording.ADVICE[fault.code].name, fault.angle, limit_deg, fault.limit_deg,
            )  # fmt: skip
    print(f"Wrote {args.output} from {throws} throws. Use it with --reference {args.output}")
