from types import SimpleNamespace

import numpy as np
import pytest

from device.daemon.sampling.aligner import Aligner
from drivers.imu.batch import ImuBatch
from models.synthetic.practice import Practice
from tests.helpers import coach, overflowing


def as_read(first_s, readings):
    counts = np.rint(readings * np.repeat([2048, 16.384], 3)).clip(-32768, 32767)
    return ImuBatch(
        counts.astype(">i2").tobytes(), (1 / 2048, 1 / 16.384), first_s, 0.005, 0.005, 0
    )


@pytest.mark.parametrize("kind", ["clips", "flips", "wraps"])
def test_an_overflow_is_not_blended_away_between_two_clocks(kind):
    recording = overflowing(Practice(2).throw("elbow_not_high_enough"), kind)
    aligner, batches = Aligner(list(recording.readings)), []
    for start in range(0, len(recording), 10):
        part = recording[start : start + 10]
        read = {
            segment: as_read(part.t[0] + 0.002, readings)
            for segment, readings in part.readings.items()
        }
        batches.append(aligner.feed(SimpleNamespace(t=part.t[-1], rate_hz=200, batches=read)))
    (throw,), (usual,) = coach(filter(None, batches)), coach(recording)
    assert (throw["faults"], throw["clipped"]) == (["elbow_not_high_enough"], True)
    assert throw["angles"] == pytest.approx(usual["angles"], abs=4)
