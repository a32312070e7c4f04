"""Turns recordings into labelled windows for the counter's training."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from models.counting import features
from models.counting import thresholds as th
from models.counting.judging import CLASSES
from models.counting.swings import windows
from models.counting.trigger import Peak, Trigger, trigger_dps
from models.learning import augment
from models.learning import window as win
from models.learning.people import SYNTHETIC, Recording
from models.motion.frame import History
from models.samples import ARM_SEGMENTS, Array, Record
from models.synthetic.casual import Casual
from models.synthetic.practice import Practice
from models.throwing.faults import FAULTS

# A stored window is longer than a used one, to leave room for a change of pace.
WIDEST_PACE = 1.5
_WIDE_GRID_S = np.arange(
    -WIDEST_PACE * th.BEFORE_S, WIDEST_PACE * th.AFTER_S + 0.01, 1 / win.RATE_HZ
)
SAME_SWING_S = 0.45  # a peak this near a labelled time is that action...
OTHER_SWING_S = 0.6  # ...and only one this far away is surely not
# In a file labelled as a whole, the actions are the peaks this near its fastest.
STRONG_SHARE = 0.6
CASUAL = f"{SYNTHETIC} casual"  # a source of its own, beside the pitchers
FIRST_SEED, FIRST_CASUAL_SEED = 20_000, 10_000_000

# A rough recording. Optical capture and the synthetic arm have no flesh, so they show none of this.
ROUGH_RATES_HZ = (15.0, 22.0)  # a hobby logger's
ROUGH_SHIFT_S = 0.04  # its fastest sample can be most of a step from the fastest moment
LOOSEST_DPS_PER_G, LOOSEST_G_PER_G = 150.0, 0.5  # real pitches swing 1000 deg/s either way at 10 g
ROUGH_TILT_DEG = 15.0  # the filter had no rest in which to find up
ROUGH_CROOKED_DEG = 25.0  # a tensed muscle tips the sensor off the bone's line
ROUGH_SHORT_SHARE = 0.6  # hold little more than the swing


@dataclass(frozen=True)
class Example:
    t: float
    lead: str  # the sensor that triggered
    label: int | None  # of CLASSES; None is unsure
    windows: dict[str, Array]


@dataclass
class Examined:
    recording: Recording
    truth: list[Record]
    segments: list[str] = field(default_factory=list)
    seconds: float = 0.0
    examples: list[Example] = field(default_factory=list)


def examine(recording: Recording, method: str) -> Examined:
    """Every peak that each sensor would trigger on if it led."""
    result = Examined(recording, list(recording.truth))
    peaks: list[tuple[Peak, dict[str, Array]]] = []
    waiting: list[Peak] = []
    triggers = [Trigger(trigger_dps(method, [segment]), method) for segment in ARM_SEGMENTS]
    history, start_t = None, 0.0

    def take(until_t: float) -> None:
        for peak in [peak for peak in waiting if peak.t <= until_t]:
            waiting.remove(peak)
            frame = history and history.between(peak.t + _WIDE_GRID_S[0], peak.t + _WIDE_GRID_S[-1])
            found: dict[str, Array] = windows(frame, peak.t, _WIDE_GRID_S) if frame else {}
            asked = ARM_SEGMENTS[ARM_SEGMENTS.index(peak.segment) :]
            peaks.append((peak, {s: w.astype(np.float32) for s, w in found.items() if s in asked}))

    for frame in recording.frames():
        if history is None:
            result.segments = [segment for segment in ARM_SEGMENTS if segment in frame.tracks]
            history, start_t = (
                History(float(np.ptp(_WIDE_GRID_S)) + 1.0, result.segments),
                frame.t[0],
            )
        history.append(frame)
        waiting += [peak for trigger in triggers for peak in trigger.step(frame)]
        take(frame.t[-1] - _WIDE_GRID_S[-1])
        result.seconds = float(frame.t[-1] - start_t)
    waiting += [peak for trigger in triggers for peak in trigger.finish()]
    take(np.inf)
    if recording.kind in CLASSES[1:] and not result.truth and result.segments:
        led = [peak for peak, _ in peaks if peak.segment == result.segments[0]]
        result.truth = [{"t": t, "kind": recording.kind} for t in _strong_times(led)]
    result.examples = [Example(p.t, p.segment, _label(p.t, result.truth), w) for p, w in peaks]
    return result


def as_recorded(wide: Array) -> Array:
    return win.interpolate(wide.astype(float), (features.GRID_S - _WIDE_GRID_S[0]) * win.RATE_HZ)


def _restyled(wide: Array, shift_s: float, rng: np.random.Generator) -> Array:
    pace = float(np.clip(np.exp(rng.normal(0.0, 0.15)), 1 / WIDEST_PACE, WIDEST_PACE))
    grid_s = features.GRID_S * pace + rng.normal(0.0, shift_s)
    window = augment.retime(wide.astype(float), (grid_s - _WIDE_GRID_S[0]) * win.RATE_HZ, pace)
    window[:, win.GYRO] *= np.exp(rng.normal(0.0, [0.3, 0.0, 0.0]))  # more roll, or less
    return window


def varied(wide: Array, rng: np.random.Generator) -> Array:
    window = _restyled(wide, 0.02, rng)
    if rng.random() < 0.25:
        window = augment.coarsen(window, rng.uniform(15, 25), rng)
    turn_deg = rng.uniform(-180, 180) if rng.random() < 0.1 else rng.normal(0.0, 25.0)
    window = augment.remount(window, turn_deg, 6.0, rng)
    window = augment.clip(
        window,
        *((16, 2000), (16, 2000), (16, 2000), (8, 1000), (4, 2000), (2, 2000))[rng.integers(6)],
    )
    if rng.random() < 0.15:  # a recording that ends just after the swing
        cut = features.PEAK + round(rng.uniform(0.25, 0.7) * win.RATE_HZ)
        window[cut:] = win.still(window[cut])
    return window


def roughened(wide: Array, rng: np.random.Generator) -> Array:
    """As a slow logger, loosely strapped over muscle and started late, would have recorded it."""
    window, looseness = _restyled(wide, ROUGH_SHIFT_S, rng), rng.random()
    window = augment.shake(
        window,
        rng.uniform(*ROUGH_RATES_HZ),
        looseness * LOOSEST_DPS_PER_G,
        looseness * LOOSEST_G_PER_G,
        rng,
    )
    window = augment.tilt(window, rng.normal(0.0, ROUGH_TILT_DEG, 3))
    window = augment.remount(window, rng.uniform(-180, 180), ROUGH_CROOKED_DEG, rng)
    window = augment.clip(window, 16, 2000)
    if rng.random() < ROUGH_SHORT_SHARE:
        first = features.PEAK - round(rng.uniform(1.5, th.BEFORE_S) * win.RATE_HZ)
        last = features.PEAK + round(rng.uniform(0.25, 0.9) * win.RATE_HZ)
        window[:first], window[last:] = win.still(window[first]), win.still(window[last])
    return window


def synthetic_throwers(count: int, seed: int, loose: bool) -> Iterator[Recording]:
    """At rates and strap turns that upset the orientation filter as real ones do.

    With `loose`, some are as slow as a drill, and some throw low.
    """
    rng = np.random.default_rng(seed)
    for number in range(count):
        practice = Practice(FIRST_SEED + seed * count + number, casual=number % 5 < 2)
        rate_hz = (16.0, 17.0, 20.0, 100.0, 100.0, 16.5)[number % 6]
        if (
            loose and number % 4 == 1
        ):  # from sidearm down to a low elbow, which slow throws often have
            practice.style = replace(
                practice.style,
                side_tilt=rng.uniform(-15, 15),
                release_elevation=rng.uniform(30, 85),
                layback=rng.uniform(130, 180),
            )
        for _ in range(2):
            faults = [FAULTS[rng.integers(len(FAULTS))].code] * (rng.random() < 0.6)
            slowest = (0.12 if loose else 0.22) if rate_hz > 50 else 0.3
            practice.throw(*faults, pace=float(np.exp(rng.uniform(np.log(slowest), np.log(1.1)))))
        turns = {
            "forearm": rng.normal(0, 20),
            "upperarm": rng.normal(0, 20 if number % 6 in (2, 3) else 120),
        }
        batches = partial(practice.batches, rate_hz, turn_deg=turns)
        yield Recording(
            SYNTHETIC, str(number), str(number), practice.wearing, batches, practice.truth
        )


def casual_players(count: int, seed: int) -> Iterator[Recording]:
    rng = np.random.default_rng(seed)
    for number in range(count):
        practice = Practice(FIRST_CASUAL_SEED + seed * count + number)
        casual = Casual(practice, rng)
        moves = [casual.throw, casual.throw, casual.serve, *[casual.other] * 3]
        for move in rng.permutation(len(moves)):
            moves[move]()
        batches = partial(practice.batches, float(win.RATE_HZ))
        name = f"casual {number}"
        yield Recording(CASUAL, name, name, practice.wearing, batches, practice.truth)


def _label(t: float, truth: list[Record]) -> int | None:
    actions = [(abs(t - row["t"]), row["kind"]) for row in truth if row["kind"] in CLASSES[1:]]
    apart_s, kind = min(actions, default=(np.inf, ""))
    return (
        CLASSES.index(kind) if apart_s <= SAME_SWING_S else 0 if apart_s > OTHER_SWING_S else None
    )


def _strong_times(peaks: list[Peak]) -> list[float]:
    times: list[float] = []
    fastest = sorted(peaks, key=lambda peak: -peak.rate_dps)
    for peak in fastest:
        strong = peak.rate_dps >= STRONG_SHARE * fastest[len(fastest) // 10].rate_dps
        if strong and all(abs(peak.t - t) > 1.5 * th.APART_S for t in times):
            times.append(peak.t)
    return sorted(times)
