"""Writes the coach page's tables of words, so that they are made once: `make words`.

They are a file of the page and not a message, since its demo and older devices need them too.
"""

import json
from pathlib import Path

from device.modes import MODES
from device.modes.coach import words
from device.report import spreadsheet
from device.store.plans.days import WEEKDAYS
from models.counting.thresholds import SPORTS
from models.throwing.faults import FAULTS

PATH = Path(__file__).parent / "page/js/ui/vocabulary.js"


def as_javascript() -> str:
    angles: dict[str, dict[str, str]] = {a: {"label": n} for a, n in words.ANGLE_NAMES.items()}
    for fault in FAULTS:
        angles[fault.angle] |= {"bound": "max" if fault.when_over else "min", "fault": fault.code}
    tables = {
        "STEPS": ("Record<string, string>", words.STEP_NAMES),
        "ANGLES": ("Record<string, {label: string, bound?: string, fault?: string}>", angles),
        "MODES": ("Record<string, string>", {name: mode.label for name, mode in MODES.items()}),
        "SPORTS": ("string[]", list(SPORTS)),
        "WEEKDAYS": ("string[]", [day[:3].capitalize() for day in WEEKDAYS]),
        "CSV_COLUMNS": ("Record<string, string[]>", spreadsheet.COLUMNS),
        "CSV_FORMULA": ("string", spreadsheet.FORMULA),
    }
    parts = [
        f"/** @type {{{kind}}} */\nexport const {name} = {json.dumps(table)};\n"
        for name, (kind, table) in tables.items()
    ]
    return "\n".join(["// Made by device/phone/vocabulary.py. Change it there.\n", *parts])


if __name__ == "__main__":
    PATH.write_text(as_javascript())
