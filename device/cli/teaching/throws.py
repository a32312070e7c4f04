"""Good throws in, the player's own reference out."""

import argparse
import logging

from device import modes
from device.cli import corrections, options
from device.files.output import replacing
from device.files.recording import read_recording
from device.modes.coach import words
from models import InputError
from models.throwing.faults import FAULTS
from models.throwing.teach import Teacher


def teach(args: argparse.Namespace) -> None:
    teacher = Teacher(overhand=not args.underhand)
    throws = 0
    for path in args.files:
        teacher.begin_recording()
        pipeline = corrections.corrected(path, options.setup_for(path, args)).pipeline([teacher])
        for event in pipeline.run(read_recording(path, teacher.segments)):
            if event["type"] == "example":
                throws += 1
                print(f"Throw {throws}: {path.name} at {event['t']:.1f} s")
            elif event["type"] == "wear":
                corrections.tell(path, event)
            elif event["type"] == "fit_check" and event["status"] == "unknown":
                raise InputError(f"{path}: {'; '.join(modes.lines(event)[1:])}")
    reference = teacher.reference(args.name or args.output.stem)
    would_move, moves = teacher.would_move(), args.move_limits or args.underhand
    reference = reference.with_limits(would_move if moves else {})
    with replacing(args.output, inputs=args.files) as out:
        out.write(reference.to_toml())
    for fault in (fault for fault in FAULTS if fault.angle in would_move):
        name, deg = words.ADVICE[fault.code].name, would_move[fault.angle]
        outcome = f"is now {deg:g} instead of {fault.limit_deg:g}"
        if not moves:
            outcome = f"stays at {fault.limit_deg:g}; --move-limits would make it {deg:g}"
        logging.warning('these throws get "%s". The limit on %s %s', name, fault.angle, outcome)
    print(f"Wrote {args.output} from {throws} throws. Use it with --reference {args.output}")
