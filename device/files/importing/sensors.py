"""Puts the quantities of each device together into one sensor, in g and deg/s."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from device.files.importing import scales
from device.files.importing.consistency import alternates
from device.files.importing.formats import FORMATS
from device.files.importing.formats.base import Source
from device.files.importing.headers import APPLE_NAMES, Kind
from device.files.importing.options import Options
from device.files.importing.track import EPOCH_S, Track, joined
from models.samples import Array, InputError

Device = dict[Kind, list[Source]]  # several of a kind are rival columns of one file
HELD_SHARE = 0.5  # with more rows repeated than this, the logger polled faster than the sensor
LONGEST_HOLD_S = 0.1  # a value that stays for longer is a still sensor, and must leave no gap
LEAST_SHARED = 0.9


@dataclass(frozen=True)
class Sensor:
    track: Track  # time, ax ay az, gx gy gz
    epoch_s: float | None  # add this to its times for Unix time
    path: Path


def group(sources: Sequence[Source]) -> list[Device]:
    """Within a folder, the first gyro goes with the first accelerometer, and so on."""
    places: dict[tuple[object, str], list[Device]] = {}
    gyro_files = {source.path for source in sources if source.kind is Kind.GYRO}
    accel_files = {source.path for source in sources if source.kind is not Kind.GYRO}
    for source in sources:
        complete = source.path in gyro_files & accel_files
        place = source.path if complete else source.path.parent if len(gyro_files) > 1 else None
        devices = places.setdefault((place, source.sensor), [])
        free = (d for d in devices if source.kind not in d or d[source.kind][0].path == source.path)
        if (device := next(free, None)) is None:
            devices.append(device := {})
        device.setdefault(source.kind, []).append(source)
    return [device for devices in places.values() for device in devices]


def gyro_of(device: Device) -> Source:
    return device[Kind.GYRO][0]


def name_of(device: Device) -> str:
    source = (device.get(Kind.GYRO) or next(iter(device.values())))[0]
    return f"{source.path}" + (f" (sensor {source.sensor})" if source.sensor else "")


def check_restarts(sources: Sequence[Source]) -> None:
    """How long a restart took is unknown, so nothing on another clock can be lined up after it."""
    clocks = {(s.restarted_clock, s.sensor if s.shares_rows else "") for s in sources}
    if len(clocks) > 1 and (restarted := next((clock for clock, _ in clocks if clock), None)):
        raise InputError(
            f"{restarted} restarts, so the other sensors cannot be lined up with it; "
            "split the log there and import each part"
        )


def assemble(device: Device, segment: str, options: Options) -> Sensor:
    name, gyro = name_of(device), gyro_of(device)
    accels, raw, accel_unit, g = _with_gravity(device, options)
    scratch = raw.scratch
    if alternates(accels[0].track):
        raise InputError(
            f"{name}: its rows seem to come from several sensors in turn; "
            "call the column that tells them apart `device`, or log each to its own file"
        )
    if _flips(gyro, accels, accel_unit, options):
        accel_unit, g = f"{accel_unit}, sign flipped (see --accel-sign)", -g
    both = Track(scratch, (block * [1, 1, 1, 1, g, g, g] for block in raw.blocks()))
    habit = gyro.format.usual_gyro_unit(gyro.path)
    counts = accel_unit.startswith("counts")
    gyro_unit, dps = scales.gyro_unit(name, both, gyro.unit, habit, g, options)
    logging.info("%s: gyro from %s in %s", segment, name, gyro_unit)
    parts = " plus ".join(f"{s.kind.value} ({s.column}) from {s.path.name}" for s in accels)
    logging.info("%s: %s in %s", segment, parts, accel_unit)
    if g > 0 and not options.accel_sign:
        logging.info(
            "%s: assumed that the axis that points up reads +1 g (see --accel-sign)", segment
        )
    if counts and (np.abs(raw.sample()[:, 1:]) >= scales.FULL_COUNTS - 1).any():
        logging.warning("%s: the sensor clips; set wider ranges on the chip", segment)
    blocks = (np.column_stack([b[:, 0], b[:, 4:], b[:, 1:4] * dps]) for b in both.blocks())
    track = Track(scratch, blocks)
    held = sum(int((~np.diff(b[:, 1:], axis=0).any(axis=1)).sum()) for b in track.blocks())
    if held > HELD_SHARE * track.rows and not options.rate_hz:
        fresh = Track(scratch, _fresh(track))
        if fresh.rows > 1:
            logging.info("%s: left out %d rows that repeat", segment, track.rows - fresh.rows)
            track = fresh
    dated = EPOCH_S[0] < track.start_s < EPOCH_S[1]
    return Sensor(track, 0.0 if dated else _start_s(gyro), gyro.path)


def _start_s(source: Source) -> float | None:
    """Every format is asked: a phyphox experiment may name its columns as it likes."""
    starts_s = (format_.start_s(source.path) for format_ in FORMATS)
    return next((start_s for start_s in starts_s if start_s is not None), None)


def _with_gravity(device: Device, options: Options) -> tuple[list[Source], Track, str, float]:
    """The first columns that read 1 g; time, gyro and their sum; its unit; and the g in that."""
    problems = []
    for accels in _accelerations(device):
        try:
            raw = _join(name_of(device), [gyro_of(device), *accels])
            units = [scales.G_IN.get(source.unit or "") for source in accels]
            sizes = [[unit / units[0] if unit and units[0] else 1.0] for unit in units]
            summed = (
                np.column_stack([b[:, :4], (b[:, 4:].reshape(len(b), -1, 3) * sizes).sum(axis=1)])
                for b in raw.blocks()
            )
            raw = Track(raw.scratch, summed)
            unit, g = scales.accel_unit(str(accels[0].path), raw, accels[0].unit, options)
        except InputError as problem:
            problems.append(problem)
        else:
            return accels, raw, unit, g
    raise problems[0]


def _accelerations(device: Device) -> list[list[Source]]:
    """Each choice of what may add up to acceleration with gravity, the likeliest first."""
    plain, linear = device.get(Kind.ACCEL, []), device.get(Kind.LINEAR, [])
    alone = [s for s in plain if s.format.accel_has_gravity]
    choices = [[source] for source in device.get(Kind.TOTAL, []) + alone]
    sums = [[s, gravity] for s in linear + plain for gravity in device.get(Kind.GRAVITY, [])]
    # Without its gravity, m/s^2 can pass for g, so such columns are never tried alone.
    partial = [pair[0] for pair in sums if _lacks(*pair)]
    if choices := [choice for choice in choices if choice[0] not in partial] + sums:
        return choices
    if linear or plain:
        raise InputError(
            f"{(linear + plain)[0].path}: this acceleration has gravity removed; export it with "
            "gravity, or add gravity itself (from Sensor Logger, TotalAcceleration.csv or "
            "Gravity.csv)"
        )
    raise InputError(f"{name_of(device)}: there is no acceleration; add the accelerometer's file")


def _lacks(accel: Source, gravity: Source) -> bool:
    """Acceleration that includes gravity has, on average, all of it in gravity's direction."""
    if min(accel.track.rows, gravity.track.rows) < 2 or accel.unit != gravity.unit:
        return False
    along = size = 0.0
    for block in joined([accel.track, gravity.track], [0.0, 0.0]):
        along += float(np.nansum(block[:, 1:4] * block[:, 4:]))
        size += float(np.nansum(block[:, 4:] ** 2))
    return abs(along) < size / 2


def _join(name: str, sources: list[Source]) -> Track:
    for source in sources:
        if source.track.rows < 2:
            raise InputError(f"{source.path}: there are fewer than two {source.kind.value} samples")
    tracks = [source.track for source in sources]
    raw = Track(tracks[0].scratch, joined(tracks, [0.0] * len(tracks)))
    if raw.rows < 2:
        raise InputError(f"{name}: it shares no time with {sources[1].path}; is it one recording?")
    shared_s, longest_s = raw.end_s - raw.start_s, max(t.end_s - t.start_s for t in tracks)
    if shared_s < LEAST_SHARED * longest_s:
        if all(source.by_files_rate for source in sources):
            raise InputError(
                f"{name}: the gyro has {tracks[0].rows} samples and the accelerometer "
                f"{tracks[1].rows}, so the stated rate may hold for only one; export their times"
            )
        logging.warning(
            "%s: the files share only %.1f of %.1f s, which is kept; are they one recording?",
            name, shared_s, longest_s,
        )  # fmt: skip
    return raw


def _flips(gyro: Source, accels: list[Source], unit: str, options: Options) -> bool:
    """Apple's acceleration points down at rest. No motion can tell, since both signs fit a gyro."""
    if options.accel_sign:
        return options.accel_sign == "flip"
    first = accels[0]
    if any(APPLE_NAMES.search(source.column) for source in [gyro, *accels]):
        return unit == "g"  # Apple's own form is in g, the standardised in m/s^2
    if len(accels) == 1:
        return False
    if first.path != accels[1].path:
        return first.format.flips_accel(first.path)
    if unit == "g" and first.kind is not Kind.LINEAR:
        raise InputError(
            f"{first.path}: gravity is in columns of its own and in g, as Apple writes it, but "
            "nothing tells its sign; give --accel-sign flip for an Apple device, or else keep"
        )
    return False


def _fresh(track: Track) -> Iterator[Array]:
    for block in track.blocks():
        t = block[:, 0]
        new = np.append(True, np.diff(block[:, 1:], axis=0).any(axis=1))
        holds = np.floor((t - np.maximum.accumulate(np.where(new, t, -np.inf))) / LONGEST_HOLD_S)
        yield block[new | (np.diff(holds, prepend=0) > 0)]
