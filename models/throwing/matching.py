"""Finds the six steps in the symbol stream, and scores each against a reference by LCS.

Landmarks fix the last four steps. The stride and the wind-up have no landmark that an arm
sensor can see, so each is traced back from its end for as long as its pattern keeps matching.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from models.motion import rotation
from models.throwing import lcs, symbols
from models.throwing import thresholds as th
from models.throwing.delivery import Delivery, Span
from models.throwing.reference import Reference
from models.throwing.symbols import Runs


@dataclass(frozen=True)
class Match:
    span: Span
    share: dict[str, float]  # by segment: how much of its best pattern was found


def spell(delivery: Delivery, signal: str) -> dict[str, Runs]:
    """Each sensor's symbol string over the whole delivery."""
    t = delivery.t
    return {
        name: symbols.quantize(
            t,
            rotation.up_in_sensor(segment.q)
            if signal == "gravity"
            else symbols.smoothed_acceleration(t, segment.accel_g),
            name,
        )
        for name, segment in delivery.segments.items()
    }


def landmark_spans(delivery: Delivery) -> dict[str, Span]:
    swing = delivery.swing
    return {
        "cocking": (delivery.upright_t, swing.start_t),
        "acceleration": (swing.start_t, swing.release_t),
        "deceleration": (swing.release_t, swing.end_t),
        "follow_through": (swing.end_t, delivery.finish_t),
    }


def match_steps(delivery: Delivery, reference: Reference) -> dict[str, Match]:
    strings = spell(delivery, reference.signal)
    matches = match_approach(strings, reference, (float(delivery.t[0]), delivery.upright_t))
    margin_s = th.STEP_MARGIN_FULL_S / delivery.swing.pace
    for step, (start_t, end_t) in landmark_spans(delivery).items():
        share = {}
        for segment, runs in strings.items():
            text = runs.during(start_t - margin_s, end_t + margin_s).text
            share[segment] = _trace_back(text, reference, step, segment)[0]
        matches[step] = Match((start_t, end_t), share)
    return matches


def match_approach(
    strings: Mapping[str, Runs], reference: Reference, within: Span
) -> dict[str, Match]:
    """The wind-up and stride that lead up to the end of a span."""
    earliest_t, end_t = within
    matches = {}
    for step in ("stride", "wind_up"):
        share, starts_t = {}, []
        for segment, runs in strings.items():
            runs = runs.during(earliest_t, end_t)
            share[segment], first = _trace_back(runs.text, reference, step, segment)
            # A step's first symbol may have been held for ages: it starts when that gives way.
            starts_t.append(float(np.append(runs.start_t, end_t)[min(first + 1, len(runs.text))]))
        start_t = min(starts_t, default=end_t)
        matches[step] = Match((start_t, end_t), share)
        end_t = max(float(np.nextafter(start_t, -np.inf)), earliest_t)
    return dict(reversed(matches.items()))


def _trace_back(text: str, reference: Reference, step: str, segment: str) -> tuple[float, int]:
    """The best share of any of a step's patterns in `text`, and where that match begins."""
    credit = lcs.credits(reference.neighbour_credit)
    best = (0.0, 0, len(text))
    for pattern in reference.patterns[step][segment]:
        lengths = lcs.lengths(pattern[::-1], text[::-1], credit)
        enough = lengths[-1] - th.START_TOLERANCE * len(pattern)
        used = next(count for count, length in enumerate(lengths) if length >= enough)
        # Between equal shares, the longer pattern has explained more.
        best = max(best, (lengths[-1] / len(pattern), len(pattern), len(text) - used))
    return best[0], best[2]
