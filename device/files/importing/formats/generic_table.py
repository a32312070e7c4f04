"""Any table whose header names x, y and z columns of a gyro or an accelerometer."""

import logging
import math
from collections.abc import Callable, Sequence

from device.files.importing import headers, rates, time_text
from device.files.importing.formats.base import ExportFile, Format, Source
from device.files.importing.headers import EXPECTED
from device.files.importing.sheet import Clock, Sheet
from device.files.table import Table

MOST_DEVICES = 16  # a column with more names than this counts rows
LEAST_ROWS = 5  # a name on fewer is a damaged line


class GenericTable(Format):
    telltale_column = ""  # for a logger's own kind of table: a column that only it writes

    def recognises(self, file: ExportFile) -> bool:
        if file.table is None:
            return False
        return not self.telltale_column or self.telltale_column in file.table.names

    def read(self, file: ExportFile) -> list[Source]:
        path, table = file.path, file.table
        assert table
        units = table.take_row(_is_unit_row)
        triples = headers.triples(table.names, units, path.name)
        device_column = headers.device_column(table.names)
        # One row for each sensor in turn: x, y and z, and a column that says which it is.
        bare = [] if triples or not device_column else headers.triples(table.names, units, "gyro")
        if not triples and not bare:
            hint = "; if it is one, put Gyroscope or Accelerometer in its name"
            logging.info("%s: not used; it has no %s%s", path, EXPECTED, hint if file.named else "")
            return []
        clocks, readers = ([], {}) if file.rate_hz else _clocks(table, units)
        codes: dict[str, int] = {}
        if device_column:
            readers[device_column] = lambda cell: (
                codes.setdefault(cell, len(codes)) if len(codes) <= MOST_DEVICES else math.nan
            )
        names = [name for triple in triples or bare for name in triple.columns]
        stated = {name: rates.stated(table, name) for name in names[::3]}
        names += [rate.counter for rate in stated.values() if rate and rate.counter]
        names = list(dict.fromkeys([*names, *(clock.column for clock in clocks), *readers]))
        sheet = Sheet(path, file.scratch, names, table.numbers(names, readers, banners=True))
        sources = []
        for name, part in _devices(file, sheet, device_column, codes).items():
            if bare:
                triples, name = headers.triples(table.names, units, name), ""
            sources += self.sources(file, part, name, triples, clocks, stated)
        return sources


def _is_unit_row(cells: Sequence[str]) -> bool:
    return any(map(headers.unit_in, cells)) and not any(
        cell.lstrip("-")[:1].isdigit() for cell in cells
    )


def _clocks(
    table: Table, units: dict[str, str]
) -> tuple[list[Clock], dict[str, Callable[[str], float]]]:
    """The time columns, and how to read those that are not plain numbers."""
    rows = table.peek()
    texts = [
        name
        for name in table.names
        if table.names.count(name) == 1
        and 2 * sum(not math.isnan(time_text.seconds(r.get(name, ""))) for r in rows) > len(rows)
    ]
    clocks = []
    for name in headers.clock_columns(table.names):
        if name not in texts and any(table.is_number(row.get(name, "")) for row in rows):
            unit = headers.split_unit(name)[1] or headers.unit_in(units.get(name, name))
            clocks.append(Clock(name, unit))
    return clocks + [Clock(name, "s") for name in texts], dict.fromkeys(texts, time_text.seconds)


def _devices(
    file: ExportFile, sheet: Sheet, column: str | None, codes: dict[str, int]
) -> dict[str, Sheet]:
    if column and 1 < len(codes) <= MOST_DEVICES:
        rows = {name: sheet.where(column, code) for name, code in codes.items()}
        if whole := {name: found for name, found in rows.items() if len(found) >= LEAST_ROWS}:
            for name in rows.keys() - whole.keys():
                logging.warning("%s: left out the few rows whose %s is %r", file.path, column, name)
            return whole
    return {"": sheet}
