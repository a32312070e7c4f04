"""armcoach doctor: checks each part, and says what to do about each failure."""

import argparse
import json
import sqlite3
import textwrap
from dataclasses import asdict

from device.appliance import checkup
from device.commands import options, parts
from device.history import rescue
from device.history.dates import HostClock
from device.history.folder import default_folder, holding
from device.history.store import FILE_NAME
from device.modes import check_files

SOMETHING_FAILED = 1


def configure(parser: argparse.ArgumentParser) -> None:
    parts.configure(parser)
    parser.add_argument(
        "--repair", action="store_true", help="set a damaged history aside, and keep what is sound"
    )
    options.add_json(parser, "one finding a line")


def run(args: argparse.Namespace) -> int:
    settings, rig, simulation = parts.open_parts(args)
    check_files(settings)
    folder = args.data_dir or default_folder()
    with holding(folder):
        findings = list(checkup.check_parts(settings, rig))
        if settings.bluetooth and not simulation:
            findings.append(checkup.check_bluetooth(settings))
        if args.repair and (path := folder / FILE_NAME).exists():
            try:
                rescue.check(path)
            except sqlite3.Error as error:
                if rescue.is_damage(error):
                    text = f"The damaged file is now {rescue.set_aside(path)}"
                    findings.append(checkup.Finding("Repair", "warning", text))
        findings += checkup.check_storage(folder, HostClock())
    for finding in findings:
        if args.json:
            print(json.dumps(asdict(finding)))
        else:
            status = finding.status.upper() if finding.status == "failed" else finding.status
            line = f"{status:8}{finding.part}: {finding.text}"
            print(textwrap.fill(line, 100, subsequent_indent=" " * 8, break_on_hyphens=False))
    return SOMETHING_FAILED if any(finding.status == "failed" for finding in findings) else 0
