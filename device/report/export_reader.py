"""Reads a player's export of any release, or a backup. Nothing in it is trusted."""

import json
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime
from typing import IO, Any, cast

from device import modes
from device.report.player_export import CHOICES, FORMAT
from device.store import records
from device.store.dates import Stamp
from device.store.history import walk_through
from device.store.history.past_stints import PastThrow, stints_of
from device.store.plans.plan import Prescription
from device.store.plans.programme import Programme
from device.store.players import CEILINGS_DEG, MOST_PLAYERS, name_key
from device.store.rows import MERGED, body_text, local_day, mark_of
from device.store.team.identity import from_card
from models.counting.thresholds import SPORTS
from models.events import Event
from models.rehab.goals import MOVEMENTS
from models.samples import InputError, Record
from models.throwing.faults import DEFAULT_LIMITS_DEG

LONGEST_LINE_BYTES = 1_000_000
MOST_PACKING = 200  # events shrink to a twentieth; far more than that is no export
FILE_NAME = re.compile(r"(references|models|recordings)/\w[\w.+-]{0,99}", re.ASCII)
_ADDED = ("seq", "player", "player_id", "time", "date_known")  # to an event's body
_NUMBERS = ("t", "effort", "swing_dps", "elbow_torque_nm", "peak_speed_dps", "reps", "range_deg")
_WRONG_SHAPE = (ValueError, TypeError, LookupError, AttributeError, RecursionError, OverflowError)


def _within(least: float, most: float) -> Callable[[Any], bool]:
    return lambda value: type(value) in (int, float) and least <= value <= most


_SETTINGS: dict[str, Callable[[Any], object]] = {
    "mode": lambda mode: mode in modes.MODES,
    "ceiling_deg": records.is_whole(range(CEILINGS_DEG.stop)),
    "height_cm": _within(50, 250),
    "weight_kg": _within(10, 250),
    "sport": lambda sport: sport in SPORTS,
    "limits_deg": lambda its: all(
        angle in DEFAULT_LIMITS_DEG and _within(0, 180)(deg) for angle, deg in its.items()
    ),
    "plan": lambda rows: all(Prescription.from_stored(row) for row in rows),
    "past_plans": lambda plans: all(
        date.fromisoformat(each["from"]) and all(map(Prescription.from_stored, each["rows"]))
        for each in plans
    ),
    "programme": Programme.from_stored,
    "taught_movements": lambda its: set(its.values()) <= {"", *MOVEMENTS},
    "reference": lambda file: type(file) is str,
    "taught_models": lambda its: all(type(file) is str for file in its.values()),
    "taught_exercises": lambda kinds: type(kinds) is list and all(type(k) is str for k in kinds),
}


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        raise InputError(f"{name} is damaged ({error})") from None
    except _WRONG_SHAPE:
        raise InputError(f"{name} is damaged, or is not from armcoach") from None


class Export:
    """One player's part of the zip. Its methods raise InputError for what is damaged."""

    def __init__(self, archive: zipfile.ZipFile, at: str) -> None:
        self._archive, self._at = archive, at
        profile = _document(archive, f"{at}player.json")
        self._format = profile["format"]
        with _blaming(f"{at}player.json"):
            given = {key: profile[key] for key in _SETTINGS if profile.get(key) is not None}
            if wrong := [key for key, value in given.items() if not _SETTINGS[key](value)]:
                raise InputError(f"the player's {wrong[0]} is wrong")
            self.player = replace(from_card(profile), **given)
        if "id" not in profile:  # as the history's own upgrade finds it
            first = next((mark for mark, _, _ in self._events()), None)
            its_id = first or mark_of(0, name_key(self.player.name), None)
            self.player = replace(self.player, id=its_id)

    @property
    def files(self) -> list[str]:
        names = (
            n.removeprefix(self._at) for n in self._archive.namelist() if n.startswith(self._at)
        )
        return [name for name in names if FILE_NAME.fullmatch(name)]

    def blocks(self, file: str) -> Iterator[bytes]:
        with _blaming(file), self._archive.open(self._at + file) as stream:
            yield from iter(lambda: stream.read(1 << 16), b"")

    def events(self) -> Iterator[tuple[Stamp, Event]]:
        return ((stamp, body) for _, stamp, body in self._events())

    def records(self) -> Iterator[Record]:
        if self._format == 1:
            yield from stints_of(self.player.id, self.player.age, self._throws())
            return
        for place, line in self._lines("records.jsonl"):
            with _blaming(place):
                record = records.checked(json.loads(line))
                if record["player"] not in self.player.ids:
                    raise InputError("it is another player's")
            yield record

    def _throws(self) -> Iterator[PastThrow]:
        for mark, stamp, body in self._events():
            is_throw = body["type"] == "throw" and not walk_through.is_walk_through(body)
            if is_throw or (body["type"] == "action" and body["kind"] == "throw"):
                yield PastThrow(mark, local_day(stamp), stamp.unix_s, bool(body.get("game")))

    def _events(self) -> Iterator[tuple[str, Stamp, Event]]:
        origins = (
            (line for _, line in self._lines("origins.jsonl")) if self._format > 1 else iter(())
        )
        for place, line in self._lines("events.jsonl"):
            origin = next(origins, b'["", 0]')
            with _blaming(place):
                event = json.loads(line, parse_constant=int)  # which refuses NaN
                stamp, body = _stamp(event, *json.loads(origin)), _body(event)
                known_s = stamp.unix_s if stamp.known else None
                mark = mark_of(event["seq"], body_text(body), known_s)
            yield mark, stamp, body

    def _lines(self, name: str) -> Iterator[tuple[str, bytes]]:
        _check_has(self._archive, name := self._at + name)
        with _blaming(name), self._archive.open(name) as stream:
            for number, line in enumerate(
                iter(lambda: stream.readline(LONGEST_LINE_BYTES), b""), 1
            ):
                if line.strip():
                    yield f"{name}, line {number}", line


def open_exports(file: IO[bytes]) -> tuple[list[Export], dict[str, str]]:
    """And a backup's choices."""
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError("it is no zip file, or it was cut short") from None
    for each in archive.infolist():
        if each.file_size > max(MOST_PACKING * each.compress_size, LONGEST_LINE_BYTES):
            raise InputError(f"{each.filename[:60]!r} in it is far too large for an export")
    if "device.json" not in archive.namelist():
        return [Export(archive, "")], {}
    about = _document(archive, "device.json")
    with _blaming("device.json"):
        choices = {key: about["choices"][key] for key in CHOICES if key in about["choices"]}
        for key, text in choices.items():
            its = json.loads(text or "{}")
            if key != "push_choices" and not all(map(records.is_id, _values(its))):
                raise InputError(f"{key} is wrong")
        numbers = range(1, min(about["players"], MOST_PLAYERS) + 1)
    return [Export(archive, f"players/{number}/") for number in numbers], choices


def _values(its: Any) -> list[Any]:
    return list(its.values() if isinstance(its, dict) else its)


def _check_has(archive: zipfile.ZipFile, name: str) -> None:
    if name not in archive.namelist():
        raise InputError(f"it has no {name}, so it is not a whole export from armcoach")


def _document(archive: zipfile.ZipFile, name: str) -> Record:
    _check_has(archive, name)
    with _blaming(name), archive.open(name) as stream:
        document: Record = json.loads(stream.read(LONGEST_LINE_BYTES))
        if type(found := document["format"]) is not int or found < 1:
            raise InputError("its format is no number")
        if found > FORMAT:
            raise InputError(f"export format {found} is newer than this armcoach; upgrade it")
    return document


def _stamp(event: Record, boot_id: str, uptime_s: float) -> Stamp:
    when = datetime.fromisoformat(event["time"])
    if (offset := when.utcoffset()) is None or not records.is_day(when.date().isoformat()):
        raise InputError("its time is wrong")
    zone_s, known = round(offset.total_seconds()), bool(event["date_known"])
    return Stamp(MERGED + boot_id, float(uptime_s), when.timestamp(), zone_s, known)


def _body(event: Record) -> Event:
    """Whatever is stored must be fit to be shown and summed up."""
    numbers = [event[key] for key in _NUMBERS if key in event]
    if not all(map(_within(-1e12, 1e12), [*numbers, *event.get("angles", {}).values()])):
        raise InputError("a figure in it is no number")
    body = cast(Event, {key: value for key, value in event.items() if key not in _ADDED})
    "".join([body["type"], *modes.lines(body)]).encode()
    return body
