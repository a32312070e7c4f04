"""Reads a labelled folder: recordings, index.csv and truth.csv."""

import math
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from device.files.recording import read_recording, read_setup
from device.files.table import Table, plain_name
from models.learning.people import Recording
from models.samples import ARMS, Arm, InputError, Record
from models.throwing.faults import DEFAULT_LIMITS_DEG
from models.wear.wearing import Wearing

PACES = ("full", "half", "drill")
CONDITIONS = ("poses", "learner", "moving", "quick", "misworn", "slip", "flesh", "child")
_NUMBER_COLUMNS = {
    "t", "end_t", "lift_end_t", "lower_start_t", "reps",
    *DEFAULT_LIMITS_DEG, *(f"step{step}_t" for step in range(1, 7)),
}  # fmt: skip
_LIST_COLUMNS = {"faults", "borderline"}


@dataclass(frozen=True)
class Labelled:
    path: Path
    arm: Arm | None
    pace: str | None
    person: str
    kind: str  # of everything in it, for a recording that has no truth rows
    truth: list[Record] = field(default_factory=list)
    condition: str | None = None

    def wearing(self) -> Wearing:
        """The device's own recordings know their arm and straps, unless the index disagrees."""
        setup = read_setup(self.path)
        return (
            setup.wearing
            if setup and self.arm in (None, setup.arm)
            else Wearing(self.arm or "right")
        )


def read_folder(folder: Path) -> list[Labelled]:
    if not (folder / "index.csv").is_file():
        problem = "has no index.csv" if folder.is_dir() else "is not a folder"
        raise InputError(
            f"{folder} {problem}; a labelled folder holds recordings, index.csv and truth.csv"
        )
    recordings = _read_index(folder)
    if (folder / "truth.csv").exists():
        _read_truth(folder / "truth.csv", recordings)
    return list(recordings.values())


def read_recordings(folder: Path, train: bool = True) -> list[Recording]:
    """The same, for training."""
    return [
        Recording(
            folder.resolve().name,
            one.path.name,
            one.person,
            one.wearing(),
            partial(read_recording, one.path),
            one.truth,
            one.kind,
            one.pace or "",
            train,
        )
        for one in read_folder(folder)
    ]


def _read_index(folder: Path) -> dict[str, Labelled]:
    table = Table(folder / "index.csv", lambda names: "file" in names, "a column called file")
    recordings = {}
    for line, row in table.rows():
        name, arm = row["file"], plain_name(row.get("arm", "")) or None
        if arm is not None and arm not in ARMS:
            raise table.error(line, f"arm is {row['arm']!r}; it must be right or left")
        if not (folder / name).is_file():
            raise table.error(line, f"there is no recording called {name!r}")
        suffix = name.split(".")[0].rpartition("_")[2]
        pace = plain_name(row.get("pace", "")) or (suffix if suffix in PACES else None)
        condition = plain_name(row.get("condition", "")) or (
            suffix if suffix in CONDITIONS else None
        )
        # Without a name, the safe guess is that the whole folder is one person.
        person = row.get("subject") or row.get("person") or folder.resolve().name
        recordings[name] = Labelled(
            folder / name, arm, pace, person, plain_name(row.get("kind", "")), condition=condition
        )
    if not recordings:
        raise InputError(f"{table.path}: it lists no recordings")
    return recordings


def _read_truth(path: Path, recordings: dict[str, Labelled]) -> None:
    table = Table(path, lambda names: {"file", "t", "kind"} <= set(names), "file, t and kind")
    for line, row in table.rows():
        if row["file"] not in recordings:
            raise table.error(line, f"{row['file']!r} is not in index.csv")
        truth: Record = {"kind": plain_name(row["kind"])}
        for column, cell in row.items():
            if column in _LIST_COLUMNS:
                truth[column] = cell.lower().split()
            elif column == "worn" and cell.strip():
                truth[column] = plain_name(cell)
            elif column in _NUMBER_COLUMNS and not math.isnan(
                value := table.number(line, column, cell)
            ):
                truth[column] = value
        if "t" not in truth:
            raise table.error(line, "t is empty")
        if truth not in recordings[row["file"]].truth:  # a repeated row is not a second throw
            recordings[row["file"]].truth.append(truth)
