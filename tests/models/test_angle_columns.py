import numpy as np
import pytest

from models import Batch, Wearing
from models.angles import track_angles
from models.samples import SEGMENTS
from models.synthetic.practice import Practice
from tests.helpers import without


def troubled(rate_hz):
    """Two clipped throws, a gap, and a sensor that is lost for more than a block."""
    practice = Practice(1).rest(2).throw().rest(12).hold(1, 2, elevation=80).throw().rest(55)
    recording = without(practice.record(rate_hz, SEGMENTS), 9.03, 10.56)
    return without(without(recording, 12.01, 12.05, "forearm"), 23.0, 50.0, "trunk")


@pytest.mark.parametrize("size", [1, 37, 1200])
def test_the_angles_do_not_depend_on_batching(size):
    recording = troubled(50)
    pieces = [recording[n : n + size] for n in range(0, len(recording), size)]
    whole, pieced = (list(track_angles(b, Wearing("left"))) for b in ([recording], pieces))
    for ours, theirs in zip(pieced, whole, strict=True):
        for name in theirs:
            np.testing.assert_allclose(ours[name], theirs[name], atol=1e-4)


def test_a_lone_sample_gets_its_angles():
    hanging = np.array([[1.0, 0, 0, 0, 0, 0]])
    (columns,) = track_angles([Batch(np.ones(1), dict.fromkeys(SEGMENTS, hanging))], Wearing())
    assert columns["upperarm_elevation"] == pytest.approx([0], abs=0.01)
    assert columns["shoulder_elevation"] == pytest.approx([0], abs=0.01)
