"""armcoach angles: one row of orientations and joint angles for each row of a recording."""

import argparse
import logging
from pathlib import Path

import numpy as np

from device.commands import options
from device.files.output import replacing
from device.files.recording import read_recording
from device.files.table import format_rows
from models.motion.angles import track_angles
from models.motion.thresholds import SENSOR_DELAY_S


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a recording (CSV, or CSV.gz)")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.csv")
    options.add_arm(parser)
    parser.add_argument(
        "--sensor-delay-ms",
        type=options.number(0, 50),
        default=SENSOR_DELAY_S * 1000,
        metavar="MS",
        help="how late the sensor's own filter makes its readings (default: %(default)g)",
    )


def run(args: argparse.Namespace) -> None:
    wearing = options.setup_for(args.file, args).wearing
    stretches = track_angles(read_recording(args.file), wearing, args.sensor_delay_ms / 1000)
    with replacing(args.output, inputs=[args.file]) as out:
        for number, columns in enumerate(stretches):
            if number == 0:
                out.write(",".join(columns) + "\n")
                if "elbow_flexion" not in columns:
                    logging.warning("elbow_flexion is left out: it needs both arm sensors")
            formats = ["%r" if c == "t" else "%.6f" if "_q" in c else "%.2f" for c in columns]
            out.write(format_rows(np.column_stack(list(columns.values())), formats))
