"""armcoach doctor: checks each part, and says what to do about each failure."""

import argparse
import json
import sqlite3
import sys
import textwrap
from dataclasses import asdict
from pathlib import Path

from device.cli import hardware_options, options
from device.daemon.health import doctor
from device.daemon.health.build_report import build_report
from device.files.output import replacing
from device.modes.analyses import check_files
from device.store.dates import HostClock
from device.store.folder import default_folder, holding
from device.store.history import rescue
from device.store.history.database import FILE_NAME

SOMETHING_FAILED = 1


def configure(parser: argparse.ArgumentParser) -> None:
    hardware_options.configure(parser)
    parser.add_argument(
        "--repair", action="store_true", help="set a damaged history aside, and keep what is sound"
    )
    parser.add_argument(
        "--report",
        type=Path,
        nargs="?",
        const=Path("armcoach-report.json"),
        metavar="FILE",
        help="save the findings, with no personal data (default: armcoach-report.json)",
    )
    options.add_json(parser, "one finding a line")


def run(args: argparse.Namespace) -> int:
    settings, hardware, simulation = hardware_options.open_hardware(args)
    check_files(settings)
    folder = args.data_dir or default_folder()
    with holding(folder):
        findings = list(doctor.check_parts(settings, hardware, folder))
        if not simulation and (power := doctor.check_under_voltage()):
            findings.append(power)
        if settings.bluetooth and not simulation:
            findings += [doctor.check_bluetooth(settings), *doctor.check_kernel()]
        if args.repair and (path := folder / FILE_NAME).exists():
            try:
                rescue.check(path)
            except sqlite3.Error as error:
                if rescue.is_damage(error):
                    text = f"The damaged file is now {rescue.set_aside(path)}"
                    findings.append(doctor.Check("Repair", "warning", text))
        findings += doctor.check_storage(folder, HostClock())
    for finding in findings:
        if args.json:
            print(json.dumps(asdict(finding)))
        else:
            status = finding.status.upper() if finding.status == "failed" else finding.status
            line = f"{status:8}{finding.part}: {finding.text}"
            print(textwrap.fill(line, 100, subsequent_indent=" " * 8, break_on_hyphens=False))
    if args.report:
        options.spare_recording(args.report)
        with replacing(args.report, [folder / FILE_NAME]) as out:
            json.dump(build_report(settings, folder, [asdict(f) for f in findings]), out, indent=1)
        print(f"Wrote {args.report}", file=sys.stderr if args.json else sys.stdout)
    return SOMETHING_FAILED if any(finding.status == "failed" for finding in findings) else 0
