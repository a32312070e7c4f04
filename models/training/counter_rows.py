"""Turns labelled windows into one sensor's table of features, with every source given its due."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from models.counting import features
from models.counting import thresholds as th
from models.counting.judging import CLASSES
from models.counting.likeness import peak_dps
from models.learning.people import SYNTHETIC, Job, Recording
from models.samples import MIRROR, Array, InputError
from models.training import counter_examples as ex
from models.training.counter_examples import CASUAL, Examined

# Rows wanted from each source for each of CLASSES, so that no lab outweighs another by its size.
ROWS = {SYNTHETIC: (1500, 3500, 0), CASUAL: (3500, 2000, 1000)}
ROWS_OF_REAL = (1500, 700, 700)
MOST_COPIES = 45
MIRRORED_SHARE = 0.3  # of the other movements: a stroke or a stride is the same on either arm
ROUGH_COPIES = {"forearm": 0.0, "upperarm": 0.6}  # for each other; the upper strap sits on muscle
_MIRROR = np.concatenate([MIRROR, MIRROR[:3]])

_Usable = tuple[Recording, int, Array]


@dataclass(frozen=True)
class Table:
    x: NDArray[np.float32]
    label: NDArray[np.int_]
    person: NDArray[np.str_]  # empty for the synthetic
    gentle: NDArray[np.bool_]
    rough: NDArray[np.bool_]


def table_of(
    examined: Sequence[Examined], segment: str, job: Job, rng: np.random.Generator
) -> Table:
    paper, usable = job.method == "paper", _usable(examined, segment)
    sizes = Counter((recording.source, label) for recording, label, _ in usable)
    gentle = _gentle_sources(usable) if segment == "forearm" else set()
    describe, rows = features.METHODS[job.method], []
    for recording, label, wide in usable:
        source = recording.source
        wanted = job.scaled(ROWS.get(source, ROWS_OF_REAL)[label])
        copies = min(wanted / sizes[source, label], MOST_COPIES)
        versions = [ex.as_recorded(wide)] * (paper or rng.random() < copies / 2)
        for _ in range(int(copies + rng.random()) * (not paper)):
            mirrored = not label and rng.random() < MIRRORED_SHARE
            versions.append(ex.varied(wide * _MIRROR if mirrored else wide, rng))
        smooth = len(versions)
        if not paper and (rough_copies := copies * ROUGH_COPIES[segment]):
            versions += [ex.roughened(wide, rng) for _ in range(int(rough_copies + rng.random()))]
        about = label, "" if source in ROWS else recording.person, label > 0 and source in gentle
        rows += [
            (describe(window).astype(np.float32), *about, n >= smooth)
            for n, window in enumerate(versions)
        ]
    if not rows:
        raise InputError(f"the recordings hold no fast swing of the {segment}")
    x, *columns = map(np.array, zip(*rows, strict=True))
    return Table(np.nan_to_num(x), *columns)


def _usable(examined: Sequence[Examined], segment: str) -> list[_Usable]:
    # Made-up gentle serves teach the upper arm to take real, coarsely sampled pitches for serves.
    left_out = (CASUAL, CLASSES.index("serve"), "upperarm")
    usable = [
        (one.recording, example.label, example.windows[segment])
        for one in examined
        for example in one.examples
        if one.recording.train and example.label is not None and segment in example.windows
        if (one.recording.source, example.label, segment) != left_out
    ]
    if not any(label == 0 for _, label, _ in usable):
        # Without anything that is no throw, everything would be one.
        usable += [
            (recording, 0, np.roll(wide, len(wide) // 3, 0)) for recording, _, wide in usable[::3]
        ]
    return usable


def _gentle_sources(usable: Sequence[_Usable]) -> set[str]:
    """Those in which nine in ten of the throws and serves are gentle."""
    peaks_dps = defaultdict(list)
    for recording, label, wide in usable:
        if label:
            peaks_dps[recording.source].append(peak_dps(ex.as_recorded(wide)))
    return {CASUAL} | {s for s, its in peaks_dps.items() if np.percentile(its, 90) < th.GENTLE_DPS}
