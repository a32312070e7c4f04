import numpy as np
import pytest

from models.motion.repair.overflow import Overflow
from models.samples import ARM_SEGMENTS
from models.synthetic.practice import Practice
from tests.helpers import NAMED_FAULTS, coach, overflowing


@pytest.mark.parametrize("kind", ["flips", "wraps"])
@pytest.mark.parametrize("seed", range(5))
def test_a_gyro_that_flips_or_wraps_gives_the_verdict_of_one_that_clips(seed, kind):
    practice = Practice(seed).throw(NAMED_FAULTS[seed]).throw(pace=0.7)
    usual, events = coach(overflowing(practice, "clips")), coach(overflowing(practice, kind))
    assert [e["faults"] for e in events] == [row["faults"] for row in practice.truth]
    for event, clipped in zip(events, usual, strict=True):
        assert event["clipped"]
        assert event["angles"] == pytest.approx(clipped["angles"], abs=1)


@pytest.mark.parametrize("kind", ["flips", "wraps"])
def test_it_is_the_same_however_the_samples_are_cut(kind):
    recording = overflowing(Practice(1).throw(), kind)
    t, readings, overflow = recording.t, recording.readings["upperarm"], Overflow()
    parts = [overflow.clip(t[n : n + 7], readings[n : n + 7]) for n in range(0, len(t), 7)]
    whole = Overflow().clip(t, readings)
    assert np.array_equal(np.vstack(parts), whole)
    assert not np.array_equal(whole, readings)


@pytest.mark.parametrize("rate_hz", [20, 50, 100, 200, 1000])
def test_a_gyro_that_clips_is_left_alone(rate_hz):
    recording = Practice(3).throw().throw("inverted_w").throw(pace=0.4).record(rate_hz)
    for segment in ARM_SEGMENTS:
        readings = recording.readings[segment]
        assert Overflow().clip(recording.t, readings) is readings


def test_a_knock_within_a_small_range_is_no_wrap():
    readings = np.zeros((8, 6))
    readings[:, 3] = [0, 150, 320, 470, -430, 200, -60, 0]
    assert Overflow().clip(np.arange(8) / 200, readings) is readings
