"""Reads a return-to-throw programme from a spreadsheet. Two examples are shipped beside it."""

from itertools import islice
from pathlib import Path

from device.files.table import Table
from device.store.plans.programme import MOST_STEPS, Step
from models.samples import InputError

EXAMPLES = ("adult", "youth")
FEET_PER_M = 3.28084
_COLUMNS = {name: name for name in Step._fields} | {
    "distance": "distance_ft",
    "distance_m": "distance_ft",
    "rest": "rest_min",
    "effort": "effort_percent",
}


def read_example(name: str) -> tuple[Step, ...]:
    return read_steps(Path(__file__).with_name(f"example-{name}.csv"))


def read_steps(path: Path) -> tuple[Step, ...]:
    def is_header(names: list[str]) -> bool:
        return {"distance_ft", "throws"} <= {_COLUMNS.get(name) for name in names}

    table, steps = Table(path, is_header, "distance_ft and throws"), []
    # A cap or a rest under a misspelt name would be dropped unseen.
    if strange := sorted(set(table.names) - {*_COLUMNS, "", "step", "note", "notes"}):
        raise InputError(f"{path}: the column {strange[0]} is none of {', '.join(Step._fields)}")
    for line, row in islice(table.rows(), MOST_STEPS + 1):
        figures = {}
        for name in (name for name, cell in row.items() if name in _COLUMNS and cell.strip()):
            value = table.number(line, name, row[name].strip().removesuffix("%"))
            value = round(value * FEET_PER_M, 0) if name == "distance_m" else value
            figures[_COLUMNS[name]] = int(value) if value.is_integer() else -1
        try:
            steps.append(Step(**{"distance_ft": 0, "throws": 0} | figures).checked())
        except InputError as error:
            raise table.error(line, str(error)) from None
    if not 0 < len(steps) <= MOST_STEPS:
        raise InputError(f"{path}: a programme has 1 to {MOST_STEPS} steps")
    return tuple(steps)
