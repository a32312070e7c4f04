"""Settles units and ranges from the labels, and checks them against the motion."""

import logging
import math

import numpy as np

from device.files.importing.consistency import bounce_surge_and_turn, fits, resting_size
from device.files.importing.options import Options
from device.files.importing.track import Track
from models.motion import rotation
from models.samples import GRAVITY_M_S2, Array, InputError

G_IN = {"g": 1.0, "m/s^2": 1 / GRAVITY_M_S2, "mg": 1e-3}
DPS_IN = {"deg/s": 1.0, "rad/s": math.degrees(1), "mdeg/s": 1e-3, "mrad/s": math.degrees(1e-3)}
DPS_IN |= {"0.1 deg/s": 0.1, "0.01 deg/s": 0.01}
_GUESSED = ("deg/s", "rad/s", "mdeg/s")  # any other needs a label
FULL_COUNTS = 32768
RANGES_G = (2, 4, 8, 16)
RANGES_DPS = (125, 250, 500, 1000, 2000, 4000)
DEFAULT_RANGE_G, DEFAULT_RANGE_DPS = 2.0, 250.0  # an MPU6050 after reset
USUAL_G = (0.55, 4.0)  # the median of any motion, gravity included
RESTING_G = (0.75, 1.3)  # an uncalibrated chip is out by less, and the next range by more
FASTEST_RAD_S = 100.0  # above the range of any gyro that these loggers use
# How much less speed a unit must leave than a neighbouring range does, and than a distant unit.
NEAR_RATIO, FAR_RATIO = 0.7, 0.87
LEVEL_G = 0.04  # a tilt of about 25 degrees each way varies the vertical by as much
TELLING_ROWS = 100  # fewer, at a rate that may be a guess, do not overrule the chip's default
# Multiples of the chosen scale that are tried too, to catch a wrong sign, range or rate.
OTHER_GAINS = (-1.0, 0.125, 0.25, 0.5, 0.7, 1.4, 2.0, 4.0, 8.0)
PLAIN_RATIO = 0.4  # how much better one of those must fit
# Bounces in g, each with a turn in deg/s. In every recording seen so far, a limb that bounces by
# more than the first turns by over twice the second.
LEAST_TURNS = ((0.02, 6.0), (0.1, 18.0))
SURGE_G, SURGE_TURN_DPS = 1.0, 25.0  # the same for a throw, too brief to count as a bounce
STILL_DPS = 2.0  # a gyro that varies by less at the chip's default is slow at any range
NOISE_DPS = 0.2  # a gyro that varies by less is still, in either unit


def accel_unit(name: str, both: Track, label: str | None, options: Options) -> tuple[str, float]:
    """The unit, and the g in one of it. `both` is time, gyro and acceleration."""
    values = both.sample()[:, 4:]
    if not len(values := values[~np.isnan(values).any(axis=1)]):
        raise InputError(f"{name}: the gyro and the acceleration share no time")
    low, usual, high = np.percentile(rotation.norm(values), [25, 50, 75])
    resting = resting_size(both)
    size, (least_g, most_g) = (usual, USUAL_G) if resting is None else (resting, RESTING_G)
    units = [unit for unit, g in G_IN.items() if least_g < size * g < most_g]
    whole = label not in G_IN and usual > 100 and _whole(values)
    if options.accel_range_g or (whole and (resting is None or not units)):
        ranges_g = RANGES_G if resting is not None else (DEFAULT_RANGE_G,)
        for range_g in [options.accel_range_g] if options.accel_range_g else ranges_g:
            if least_g < size * range_g / FULL_COUNTS < most_g:
                how = "the chip's default" if resting is None else "by gravity"
                how = "" if options.accel_range_g else f" ({how}; see --accel-range)"
                return f"counts at ±{range_g:g} g{how}", range_g / FULL_COUNTS
        range_g = options.accel_range_g or DEFAULT_RANGE_G
        raise InputError(
            f"{name}: as raw counts at ±{range_g:g} g the acceleration is about "
            f"{size * range_g / FULL_COUNTS:.2g} g, not 1; give the chip's setting with "
            f"--accel-range (16-bit counts at ±{FULL_COUNTS / max(size, 1):.3g} g would make it 1)"
        )
    if units and (label == units[0] or label not in G_IN):
        return units[0], G_IN[units[0]]
    if units and (resting or 0.8 < low * G_IN[units[0]] <= high * G_IN[units[0]] < 1.25):
        logging.warning(
            "%s: acceleration is labelled %s, but gravity shows %s", name, label, *units
        )
        return units[0], G_IN[units[0]]
    raise InputError(
        f"{name}: the acceleration is about {size:.3g} {label or 'in size'}"
        f"{'' if resting is None else ' at rest'}, which is not gravity; export the acceleration "
        "with gravity included, or give --accel-range if it is in raw counts"
    )


def gyro_unit(
    name: str, both: Track, label: str | None, habit: str | None, g: float, options: Options
) -> tuple[str, float]:
    """The unit, and the deg/s in one of it. `both` is time, gyro, and acceleration in g.

    `g` is the size of the accelerometer's unit, which tells whether the logger writes raw counts.
    """
    if options.gyro_unit:
        return options.gyro_unit, DPS_IN[options.gyro_unit]
    values = both.sample()[:, 1:4]
    label = label if label in DPS_IN else None
    raw = abs(g) not in G_IN.values()
    counts = {_counts(dps): dps / FULL_COUNTS for dps in RANGES_DPS}
    units = {unit: dps for unit, dps in DPS_IN.items() if unit in (*_GUESSED, label)}
    ask = "neither a label nor the motion settles the gyro's unit; give --gyro-unit deg/s or rad/s"
    if options.gyro_range_dps:
        label = _counts(options.gyro_range_dps)
        units = {label: options.gyro_range_dps / FULL_COUNTS}
    elif _whole(values) and raw and not label:
        # Whoever set the accelerometer's range may have set the gyro's too.
        untouched = abs(g) == DEFAULT_RANGE_G / FULL_COUNTS
        units, habit = counts, _counts(DEFAULT_RANGE_DPS) if untouched else None
        ask = "the gyro is in raw counts, and the motion does not show its range; give --gyro-range"
    elif not label and _whole(values):
        units |= counts
    elif np.nanpercentile(rotation.norm(values), 99.5) > FASTEST_RAD_S:
        del units["rad/s"]
        habit = "deg/s"

    possible = _plausible(both, units, stated=bool(label))
    if habit in counts and options.rate_hz and both.rows < TELLING_ROWS and habit not in possible:
        logging.warning("%s: at this --rate, the motion suggests %s", name, " or ".join(possible))
        possible = list(units)
    elif habit in counts and len(possible) == len(units) and both.rows >= TELLING_ROWS:
        # A turn about the vertical fits every range, and a guess could be out by eight times.
        turning = np.nanstd(values, axis=0).max() * counts[habit] > STILL_DPS
        habit = None if turning else habit
    seen = possible[0] if len(possible) == 1 else None
    if not (unit := seen or next((u for u in (label, habit) if u in possible), None)):
        raise InputError(f"{name}: {ask}")
    if label and unit != label:
        logging.warning(
            "%s: the gyro is labelled %s, but the motion shows %s, which is used "
            "(--gyro-unit overrides)", name, label, unit,
        )  # fmt: skip
    if unit == "deg/s" and "rad/s" in possible:
        _check_turning(name, both)
    _check_motion(name, both, unit, units[unit])
    flag = "--gyro-range" if unit in counts else "--gyro-unit"
    how = "" if label else f" ({'by the motion' if seen else 'assumed'}; see {flag})"
    return unit + how, units[unit]


def _counts(range_dps: float) -> str:
    return f"counts at ±{range_dps:g} deg/s"


def _whole(values: Array) -> bool:
    return not np.nan_to_num(values % 1).any()


def _plausible(both: Track, units: dict[str, float], stated: bool) -> list[str]:
    """The units that the motion leaves open.

    A hand that slides a device also rocks it slightly, which some larger unit would pass off as the
    whole tilt. So what may be a level slide says nothing against a stated unit.
    """
    if not (found := fits(both, [*units.values(), 0.0])):
        return list(units)
    *by_unit, frozen = found
    best, best_dps = min(zip(by_unit, units.values(), strict=True), key=lambda p: p[0].speed_m_s)
    slide = frozen.bounce_g < LEVEL_G and (stated or frozen.bounce_g < best.bounce_g)
    if slide or not best.beats(frozen, FAR_RATIO):
        return list(units)
    return [
        unit
        for (unit, dps), fit in zip(units.items(), by_unit, strict=True)
        if not best.beats(fit, NEAR_RATIO if 0.2 < dps / best_dps < 5 else FAR_RATIO)
    ]


def _check_turning(name: str, both: Track) -> None:
    """Walking and jumping hardly tilt an arm, so gravity cannot tell the two units apart."""
    bounce_g, surge_g, turn_dps = bounce_surge_and_turn(both)
    least_dps = max((dps for g, dps in LEAST_TURNS if bounce_g > g), default=0.0)
    if NOISE_DPS < turn_dps < (SURGE_TURN_DPS if surge_g > SURGE_G else least_dps):
        raise InputError(
            f"{name}: the sensor is moved about but turns by only {turn_dps:.1f} deg/s, too "
            "little for a limb, so the gyro looks like rad/s; give --gyro-unit rad/s or deg/s"
        )


def _check_motion(name: str, both: Track, unit: str, dps: float) -> None:
    if not (found := fits(both, [gain * dps for gain in (1, 0, *OTHER_GAINS)])):
        return
    chosen, frozen, *others = found
    if max(fit.gravity_g for fit in found) < USUAL_G[0]:
        raise InputError(
            f"{name}: the acceleration averages out to nothing, so gravity has been removed; "
            "export the acceleration with gravity included"
        )
    gain, best = min(zip(OTHER_GAINS, others, strict=True), key=lambda pair: pair[1].speed_m_s)
    plain = best.beats(chosen, PLAIN_RATIO) and best.beats(frozen, PLAIN_RATIO)
    if not plain or frozen.bounce_g < LEVEL_G:
        return
    if gain < 0:
        raise InputError(
            f"{name}: the gyro turns the opposite way to the tilt, so the logger mirrors an axis; "
            "log both sensors on the chip's own axes (--gyro-unit skips this check)"
        )
    raise InputError(
        f"{name}: the sensor tilts about {gain:g} times as far as its gyro turns in {unit}, so the "
        "gyro's scale or the clock is wrong; see --gyro-range and --rate (--gyro-unit skips this "
        "check)"
    )
