"""Tables as people save them: any separator, decimal commas, titles, blank rows."""

import csv
import logging
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from device.files.decimals import read_plain
from device.files.text import ForeignFileError, read_lines
from models.samples import Array, InputError

Numbered = tuple[NDArray[np.int_], Array]  # line numbers, and those lines' values

SEPARATORS = ",;\t|"
HEADER_WITHIN_LINES = 50
COMPARED_LINES = 20
_NO_VALUE = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-"}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")
_WORDS = re.compile(r"[A-Za-z]{3}|^\W+$")
_GROUPED = re.compile(
    r"[+-]?\d{1,3}(?P<mark>[,. '\u2019])\d{3}((?P=mark)\d{3})*(?!(?P=mark))[.,]\d+"
)


def plain_name(text: str) -> str:
    """`Forearm AX`, `forearm-ax` and `forearm_ax` are one name."""
    return re.sub(r"[\s_-]+", "_", text.strip(" \t\xa0\ufeff\"'#").lower())


def _is_comment(cells: list[str]) -> bool:
    """A spreadsheet's error, or a player's number, starts with the same sign."""
    is_value = len(cells) > 1 and re.fullmatch(r"#(\d+|N/A|[A-Z/0]+[!?])", cells[0])
    return cells[0].startswith("#") and not is_value


class Table:
    """Reads once, from top to bottom. The header is the first line that `is_header` accepts."""

    def __init__(
        self,
        path: Path,
        is_header: Callable[[list[str]], bool],
        expected: str,
        read: Callable[[Path], Iterator[list[str]]] = read_lines,
    ) -> None:
        self.path = path
        self._decimal_marks: dict[str, int] = {}
        self._blocks = read(path)
        self._line = 0
        self.preamble: list[str] = []  # the lines above the header
        first = ""
        for block in self._blocks:
            for index, line in enumerate(block):
                self._line += 1
                if not line.strip():
                    continue
                first = first or line.strip()
                for self._separator in SEPARATORS:
                    self.names = [plain_name(cell) for cell in self._split(line)]
                    if is_header(self.names):
                        self._blocks = chain([block[index + 1 :]], self._blocks)
                        return
                self.preamble.append(line)
                if first and self._line >= HEADER_WITHIN_LINES:
                    break
            if first and self._line >= HEADER_WITHIN_LINES:
                break
        if not first:
            raise InputError(f"{path}: the file is empty")
        raise ForeignFileError(
            f"{path}: found no header with {expected}; the file begins {first[:60]!r}"
        )

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {problem}")

    def take_row(self, wanted: Callable[[list[str]], bool]) -> dict[str, str]:
        """The row under the header, such as one of units, if `wanted` accepts it."""
        block = next(self._blocks)
        index = next((i for i, line in enumerate(block) if any(self._split(line))), None)
        cells = [] if index is None else self._split(block[index])
        taken = index + 1 if index is not None and wanted(cells) else 0
        self._line += taken
        self._blocks = chain([block[taken:]], self._blocks)
        return dict(zip(self.names, cells, strict=False)) if taken else {}

    def peek(self) -> list[dict[str, str]]:
        """The next few rows, which are still to be read."""
        block = next(self._blocks)
        self._blocks = chain([block], self._blocks)
        rows = (self._split(line) for line in block[:HEADER_WITHIN_LINES] if line.strip())
        return [dict(zip(self.names, cells, strict=False)) for cells in rows if any(cells)]

    @staticmethod
    def is_number(cell: str) -> bool:
        return bool(_NUMBER.fullmatch(cell.lower().replace(",", ".")) or _GROUPED.fullmatch(cell))

    def rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Each row's line number and its text by column."""
        self._check_unique([name for name in self.names if name])
        for lines, first in self._numbered_blocks():
            for number, cells in self._cells(lines, first):
                yield number, dict(zip(self.names, cells, strict=False))

    def numbers(
        self,
        names: Sequence[str],
        readers: Mapping[str, Callable[[str], float]] | None = None,
        banners: bool = False,
    ) -> Iterator[Numbered]:
        """Blocks of line numbers and of those lines' values in these columns. A blank is NaN.

        `readers` turn columns of text into numbers. With `banners`, a board's messages are skipped.
        """
        self._check_unique(names)
        columns = [self.names.index(name) for name in names]
        read = {self.names.index(name): reader for name, reader in (readers or {}).items()}
        for lines, first in self._numbered_blocks(columns):
            values = None if read else self._tidy_numbers(lines, columns, first)
            if values is not None:
                yield np.arange(first, first + len(lines)), values
            elif rows := list(self._cells(lines, first, banners)):
                parsed = [
                    [
                        read[c](cells[c]) if c in read else self.number(n, self.names[c], cells[c])
                        for c in columns
                    ]
                    for n, cells in rows
                ]
                yield np.array([n for n, _ in rows]), np.array(parsed, float)

    def number(self, line: int, column: str, cell: str) -> float:
        text = (
            cell.strip().lower().replace("\u2212", "-").replace("\xa0", " ").replace("\u202f", " ")
        )
        if text in _NO_VALUE:
            return math.nan
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped["mark"], "")
        if not _NUMBER.fullmatch(text.replace(",", ".")) or math.isinf(
            float(text.replace(",", "."))
        ):
            raise self.error(line, f"{column} is {cell[:40]!r}, which is not a number")
        self._note_decimal_marks(text, line)
        return float(text.replace(",", "."))

    def _note_decimal_marks(self, text: str, line: int) -> None:
        for mark in ".,":
            if mark in text:
                self._decimal_marks.setdefault(mark, line)
        if len(self._decimal_marks) > 1:
            raise self.error(
                line,
                f"numbers have both decimal points (line {self._decimal_marks['.']}) and commas "
                f"(line {self._decimal_marks[',']}); save it without thousands separators",
            )

    def _check_unique(self, names: Sequence[str]) -> None:
        for name in names:
            if self.names.count(name) > 1:
                raise self.error(self._line, f"there are two columns called {name}")

    def _numbered_blocks(
        self, samples: Sequence[int] | None = None
    ) -> Iterator[tuple[list[str], int]]:
        """Blocks with their first line's number. An unfinished last line is dropped.

        `samples` are the columns in use, if a logger wrote the rows and one is a small loss.
        """
        lines = next(self._blocks)
        earlier: list[str] = []
        for following in self._blocks:
            if lines:
                yield lines, self._line + 1
            self._line += len(lines)
            lines, earlier = following, (earlier + lines[-COMPARED_LINES:])[-COMPARED_LINES:]
        if lines and lines[-1].strip():
            number = self._line + len(lines)
            if self._is_cut(number, lines[-1], earlier, samples):
                logging.warning("%s, line %d: cut short; left out", self.path, number)
                lines = lines[:-1]
        if lines:
            yield lines, self._line + 1

    def _is_cut(
        self, number: int, line: str, earlier: list[str], samples: Sequence[int] | None
    ) -> bool:
        """Judges a last line that has no line end by the lines above it."""
        cells, last = self._split(line), max(i for i, name in enumerate(self.names) if name)
        if len(cells) <= last or cells[last] in ("-", "+"):
            return True
        if len(cells) > last + 1 or (samples is not None and last not in samples):
            return False
        cell = cells[last]
        above = [row[last] for row in map(self._split, earlier) if len(row) > last and row[last]]
        decimals = sorted(map(_decimals, above))
        usual = decimals[len(decimals) // 2] if above else 0
        if samples is not None and usual:
            exponents = all("e" in other.lower() for other in above)
            unfinished = not cell[-1:].isdigit() or (exponents and "e" not in cell.lower())
            return unfinished or _decimals(cell) < usual
        sure = cell in above and not any(o != cell and o.startswith(cell) for o in above)
        if cell and not sure and not 0 < usual <= _decimals(cell):
            logging.warning(
                "%s, line %d: no line end; check that %r is whole", self.path, number, cell[:40]
            )
        return False

    def _split(self, line: str) -> list[str]:
        return [
            cell.strip()
            for cell in next(csv.reader([line], delimiter=self._separator, skipinitialspace=True))
        ]

    def _cells(
        self, lines: list[str], first: int, banners: bool = False
    ) -> Iterator[tuple[int, list[str]]]:
        width = max(i for i, name in enumerate(self.names) if name) + 1
        for number, line in enumerate(lines, first):
            cells = self._split(line) if line else []
            if not any(cells) or _is_comment(cells) or plain_name(cells[0]) == self.names[0] != "":
                continue  # a blank row, a comment, or the header again where files were joined
            if len(cells) < width or any(cells[len(self.names) :]):
                following = lines[number - first + 1 : number - first + 3]
                if banners and self._is_banner(line):
                    continue
                if banners and len(cells) < width and any(map(self._is_banner, following)):
                    logging.warning("%s, line %d: cut short; left out", self.path, number)
                    continue
                problem = f"{len(cells)} values under a header of {width} columns"
                if len(cells) > width and "" in cells[:width]:
                    problem += f", and column {cells.index('') + 1} is empty"
                raise self.error(number, f"{problem}; mend the header, or delete the line")
            yield number, cells

    def _is_banner(self, line: str) -> bool:
        return bool(_WORDS.search(line)) and not any(map(self.is_number, self._split(line)))

    def _tidy_numbers(self, lines: list[str], columns: list[int], first: int) -> Array | None:
        """The fast path. None if the block holds anything that needs a closer look."""
        text = "\n".join(lines)
        commas = self._separator != "," and "," in text
        if '"' in text or (commas and "." in text) or not text.strip():
            return None
        pointed = text.replace(",", ".") if commas else text
        if (values := read_plain(pointed, self._separator, len(self.names), columns)) is None:
            if {line.count(self._separator) for line in lines} != {len(self.names) - 1}:
                return None
            try:
                values = np.loadtxt(
                    pointed.split("\n"),
                    delimiter=self._separator,
                    usecols=columns,
                    comments=None,
                    ndmin=2,
                )
            except ValueError:
                return None
        if len(values) != len(lines) or np.isinf(values).any():
            return None
        self._note_decimal_marks("," if commas else "." if "." in text else "", first)
        return values


def _decimals(cell: str) -> int:
    found = re.search(r"[.,](\d+)", cell)
    return len(found[1]) if found else 0
