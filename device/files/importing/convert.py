"""From the files of one or more devices to one recording."""

import logging
import math
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from device.files.decimals import format_rows
from device.files.importing.choosing import chosen
from device.files.importing.formats.base import Source
from device.files.importing.gather import gather, named_as_in_archives
from device.files.importing.misprints import named_in_refusals
from device.files.importing.mounting import (
    HANG,
    mounting,
    named_axes,
    turned,
)
from device.files.importing.options import Options
from device.files.importing.sensors import (
    Sensor,
    assemble,
    check_restarts,
    group,
)
from device.files.importing.sources import read_all
from device.files.importing.track import GAP_STEPS, Track, joined
from device.files.output import replacing
from device.files.units import LARGEST_READING, SLOWEST_STEP_S, UnitCheck
from models.motion.repair.clipping import accel_at_rail, at_rail
from models.samples import CHANNELS, Array, InputError

LEAST_RATE_HZ = 15.0
SLOWEST_SOURCE_STEP_S = 1.0
SAME_CLOCK_S = 1.0  # sensors of one file that begin further apart count from their own start


def convert(paths: Sequence[Path], output: Path, options: Options) -> tuple[int, float]:
    """Writes the recording. Returns its rows and its length in seconds."""
    _check(options)
    with tempfile.TemporaryDirectory() as folder, named_as_in_archives(Path(folder)):
        scratch = Path(folder)
        files = gather(paths, scratch)
        with named_in_refusals([found.path for found in files]):
            by_file = read_all(files, scratch, options.rate_hz)
            sources = [source for found in by_file.values() for source in found]
            if not sources:
                raise InputError(f"{paths[0]}: there is no gyro and no acceleration in it")
            sensors = _sensors(sources, options)
        axes = options.axes * len(sensors) or (None,) * len(sensors)
        turns = [
            mounting(named, segment, sensor.track)
            for named, segment, sensor in zip(axes, options.segments, sensors, strict=False)
        ]
        whole = Track(scratch, joined([s.track for s in sensors], _shifts_s(sensors, options)))
        if whole.rows < 2:
            raise InputError("the devices share no time; say when each began with --offset")
        return _write(whole, turns, options.segments, output, [*paths, *by_file])


def _check(options: Options) -> None:
    count = len(options.segments)
    if len(set(options.segments)) < count:
        raise InputError("--segment names a segment twice")
    if len(options.sensors) not in (0, count):
        raise InputError("give --sensor once for each --segment")
    if len(options.axes) not in (0, 1, count):
        raise InputError("give --axes once, or once for each --segment")
    if len(options.offsets_s) not in (0, count - 1):
        raise InputError("give --offset once for each --segment after the first")
    for axes in options.axes:
        if axes != HANG:
            named_axes(axes)


def _sensors(sources: list[Source], options: Options) -> list[Sensor]:
    devices = chosen(group(sources), options)
    check_restarts([s for device in devices for found in device.values() for s in found])
    return [assemble(d, s, options) for d, s in zip(devices, options.segments, strict=True)]


def _shifts_s(sensors: list[Sensor], options: Options) -> list[float]:
    """What to add to each sensor's times to put them on the first one's clock."""
    first, shifts_s = sensors[0], [0.0]
    for index, sensor in enumerate(sensors[1:]):
        shift_s = first.track.start_s - sensor.track.start_s
        if options.offsets_s:
            shift_s += options.offsets_s[index]
            how = f"{options.offsets_s[index]:g} s after the first sensor"
        elif sensor.path == first.path and abs(shift_s) < SAME_CLOCK_S:
            shift_s, how = 0.0, "by the time in the file that it shares (see --offset)"
        elif first.epoch_s is not None and sensor.epoch_s is not None:
            shift_s = sensor.epoch_s - first.epoch_s
            how = "by the date and time in the files, assuming that the clocks agree (see --offset)"
        else:
            how = "assuming that it began with the first sensor (see --offset)"
        logging.info("%s: placed %s", options.segments[index + 1], how)
        shifts_s.append(shift_s)
    return shifts_s


def _write(
    whole: Track, turns: list[Array], segments: Sequence[str], output: Path, inputs: list[Path]
) -> tuple[int, float]:
    names = [f"{segment}_{channel}" for segment in segments for channel in CHANNELS]
    checks, rows = [UnitCheck(segment) for segment in segments], 0
    with replacing(output, inputs) as out:
        out.write(",".join(["t", *names]) + "\n")
        for block in _readable(whole):
            t, parts = block[:, 0] - whole.start_s, []
            for index, (turn, check) in enumerate(zip(turns, checks, strict=True)):
                accel, gyro = np.hsplit(block[:, 1 + 6 * index : 7 + 6 * index], 2)
                both = turned(turn, accel, accel_at_rail), turned(turn, gyro, at_rail)
                parts.append(np.hstack(both))
                if (np.abs(parts[-1]) > LARGEST_READING).any():
                    at_s = t[(np.abs(parts[-1]) > LARGEST_READING).any(axis=1).argmax()]
                    raise InputError(
                        f"{inputs[0]}, at {at_s:.2f} s: a value that no sensor reads; "
                        "delete that row"
                    )
                kept = ~np.isnan(parts[-1]).any(axis=1)
                if problem := check.problem(t[kept], parts[-1][kept]):
                    raise InputError(
                        f"{inputs[0]}, at {t[0]:.0f} s: {problem}; see --gyro-unit, "
                        "--gyro-range and --rate"
                    )
            formats = ["%.6f"] + (["%.5f"] * 3 + ["%.3f"] * 3) * len(segments)
            out.write(format_rows(np.column_stack([t, *parts]), formats))
            rows += len(t)
    return rows, whole.end_s - whole.start_s


def _readable(whole: Track) -> Iterator[Array]:
    """The rows, with more put between them if the other commands would refuse so few."""
    rate_hz = 1 / whole.step_s
    if whole.step_s > SLOWEST_SOURCE_STEP_S:
        raise InputError(f"the rate is {rate_hz:.2g} Hz; record at 100 Hz or more")
    if round(rate_hz, 1) < LEAST_RATE_HZ:
        logging.warning(
            "the rate is %.1f Hz, under the %g Hz that is supported, so throws will be missed; "
            "record at 100 Hz or more", rate_hz, LEAST_RATE_HZ,
        )  # fmt: skip
    if whole.step_s < 0.9 * SLOWEST_STEP_S:
        yield from whole.blocks()
        return
    parts = math.ceil(LEAST_RATE_HZ * whole.step_s - 0.05)
    logging.info(
        "interpolated to %.0f Hz so that it can be read, which adds no detail", rate_hz * parts
    )
    last = np.empty(0)
    for block in whole.blocks():
        known = np.append(last, block[:, 0])
        steps_s = np.diff(known)
        near = steps_s <= GAP_STEPS * whole.step_s
        between = known[:-1][near, None] + steps_s[near, None] * np.arange(1, parts) / parts
        t, last = np.union1d(block[:, 0], between), known[-1:]
        yield np.column_stack([t, whole.at(t)])
