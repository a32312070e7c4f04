"""What the import needs to know about a format."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from device.files.importing import headers
from device.files.importing.headers import Kind, Triple
from device.files.importing.rates import Stated
from device.files.importing.sheet import Clock, Sheet
from device.files.importing.track import Track
from device.files.table import Table


@dataclass(frozen=True)
class ExportFile:
    path: Path
    named: bool  # by the user, so it may not be passed over in silence
    table: Table | None  # read as far as its header, if it has one with x, y and z columns
    rate_hz: float | None  # from --rate
    scratch: Path


@dataclass(frozen=True)
class Source:
    """One quantity of one sensor, on a clock in seconds."""

    path: Path
    kind: Kind
    sensor: str  # tells apart the sensors of one file
    unit: str | None
    track: Track
    format: "Format"
    column: str  # the name of its x column
    restarted_clock: str | None  # names its clock, if that restarted
    shares_rows: bool  # with another device, named in a column
    by_files_rate: bool


class Format(ABC):
    """How to read a logger's files, and its habits, which fill in what labels leave out."""

    side_files: tuple[str, ...] = ()  # in small letters; they hold no samples
    accel_has_gravity = True  # in what it calls plain acceleration

    @abstractmethod
    def recognises(self, file: ExportFile) -> bool: ...

    @abstractmethod
    def read(self, file: ExportFile) -> list[Source]: ...

    def sources(
        self,
        file: ExportFile,
        sheet: Sheet,
        device: str,
        triples: Sequence[Triple],
        clocks: Sequence[Clock],
        stated: Mapping[str, Stated | None] | None = None,  # by each triple's first column
    ) -> list[Source]:
        """The quantities in this sheet, each on a clock of its own if it has one."""
        by_clocks: dict[tuple[tuple[Clock, ...], Stated | None], list[Triple]] = {}
        for triple in triples:
            own = headers.own_clocks(triple, [clock.column for clock in clocks])
            rate = stated.get(triple.columns[0]) if stated else None
            by_clocks.setdefault((tuple(c for c in clocks if c.column in own), rate), []).append(
                triple
            )
        sources = []
        for (usable, rate), sharing in by_clocks.items():
            timed = sheet.timed([triple.columns for triple in sharing], usable, file.rate_hz, rate)
            sources += [
                Source(
                    file.path, triple.kind, device + triple.sensor, triple.unit, track, self,
                    triple.columns[0], timed.restarted_clock, bool(device), timed.by_files_rate,
                )
                for triple, track in zip(sharing, timed.tracks, strict=True)
            ]  # fmt: skip
        return sources

    def usual_gyro_unit(self, path: Path) -> str | None:
        """For when neither a label nor the motion tells. It takes more than a column's name."""
        return None

    def flips_accel(self, path: Path) -> bool:
        """Whether acceleration and gravity, in files of their own, have Apple's sign."""
        return False

    def start_s(self, path: Path) -> float | None:
        """The Unix time of the file's time zero, if a side file gives it."""
        return None
