"""armcoach record: the sensors' raw samples, straight to a file."""

import argparse
import logging
import math
from collections import Counter
from contextlib import closing, nullcontext
from pathlib import Path

from device.cli import hardware_options, options
from device.daemon.health.watch import Health
from device.daemon.sampling.aligner import Aligner
from device.daemon.sampling.sampler import Sampler
from device.daemon.service import sampling, stop_signal
from device.files.calibration import read_calibration
from device.files.recording_writer import RecordingWriter
from device.files.setup import Setup
from device.store.folder import default_folder, holding
from models.samples import ARMS, InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT.csv", help="or OUT.csv.gz"
    )
    parser.add_argument(
        "--seconds", type=options.number(0), default=math.inf, help="default: until Ctrl-C"
    )
    parser.add_argument("--arm", choices=ARMS, help="noted in the file (default: the settings')")
    options.add_fit_check(parser)
    hardware_options.configure(parser)


def run(args: argparse.Namespace) -> None:
    if args.output.exists():
        raise InputError(f"{args.output} exists; a recording is never replaced")
    settings, hardware, simulation = hardware_options.open_hardware(args)
    setup = Setup(args.arm or settings.arm, fit_check=args.fit_check)
    sampler = Sampler(hardware.imus(settings), None, hardware.clock, settings.rate_hz)
    calibration = {} if simulation else read_calibration(args.data_dir or default_folder())
    aligner, health = Aligner(list(settings.sensors), calibration), Health(sampler, None)
    totals: Counter[str] = Counter()
    with (
        nullcontext() if simulation else holding(args.data_dir or default_folder()),
        closing(RecordingWriter(args.output, list(settings.sensors), setup)) as writer,
        stop_signal() as stop,
        sampling(sampler, hardware, stop) as rounds,
    ):
        logging.info("recording; Ctrl-C ends it")
        for look in rounds:
            for event in health.step(look, setup.wearing):
                if event["type"] == "warning":
                    logging.warning("%s. %s", event["title"], event["text"])
            for part in look.batches.values():
                totals.update(lost=part.lost, clipped=part.clipped)
            if batch := aligner.feed(look):
                writer.write(batch)
            silent = not writer.rows and health.problems.keys() >= settings.sensors.keys()
            if silent or writer.rows / look.rate_hz >= args.seconds:
                break
    if not writer.rows:
        args.output.unlink()
        raise InputError("no sensor gave a sample; run `armcoach doctor`")
    print(
        f"Wrote {args.output}: {writer.rows / sampler.rate_hz:.1f} s at {sampler.rate_hz} Hz, "
        f"{totals['lost']} samples lost, {totals['clipped']} clipped"
    )
