"""The table check, on synthetic motion with errors put in."""

import numpy as np
import pytest

from models.calibration import findings
from models.calibration.correction import Correction
from models.calibration.fit import BrokenSensorError, CarelessRunError
from models.calibration.rolling import FACES, Rolling
from models.motion.repair import clipping
from models.synthetic.table import RATE_HZ, rolled

NOISE = [0.006] * 3 + [0.2] * 3


def checked(readings, seed=0):
    rolling, noise = Rolling(), np.random.default_rng(seed).normal(0, NOISE, readings.shape)
    at_100_hz = (readings + noise * 2)[: len(readings) // 5 * 5].reshape(-1, 5, 6).mean(axis=1)
    for rows in np.array_split(at_100_hz, len(at_100_hz) // 10):
        rolling.feed(rows, 5 / RATE_HZ, 2000.0)
        if rolling.correction:
            break
    return rolling.correction


def faulty(true, seed):
    """Any axes, any range, and a scale and bias of their own on each."""
    rng = np.random.default_rng(seed)
    source = np.r_[rng.permutation(3), 3 + rng.permutation(3)]
    gain = rng.uniform(0.92, 1.08, 6) * np.repeat(rng.choice([0.5, 1, 1, 2], 2), 3)
    gain *= rng.choice([-1, 1], 6)
    read = np.empty_like(true)
    read[:, source] = true / gain + rng.uniform(-1, 1, 6) * ([0.1] * 3 + [8] * 3)
    return read, source, gain


def after_a_nudge(true):
    return np.r_[
        true[: RATE_HZ // 2] + np.linspace(0, 20, RATE_HZ // 2)[:, None] * np.eye(6)[5], true
    ]


@pytest.mark.parametrize("seed", range(20))
def test_it_recovers_scale_within_half_a_percent_whatever_the_axes(seed):
    read, source, gain = faulty(after_a_nudge(rolled(seed)), seed)
    found = checked(read, seed)
    assert found.source == tuple(source)
    assert found.gain == pytest.approx(gain, rel=0.005)


def test_it_says_what_it_mends_and_what_it_cannot():
    half = checked(rolled() * [1, 1, 1, 0.5, 0.5, 0.5])
    assert "The gyro had a wrong range, and read 0.5 times the truth." in findings.mended(half)
    assert findings.not_mended(half, 2000) == []
    (left,) = findings.not_mended(checked(rolled() * [1, 1, 1, 4, 4, 4]), 2000)
    assert "only 500 deg/s" in left


@pytest.mark.parametrize("column", range(6))
def test_a_dead_axis_is_named(column):
    with pytest.raises(BrokenSensorError, match="gyro" if column > 2 else "accelerometer"):
        checked(rolled() * (np.arange(6) != column))


def knocked(true):
    """A knock that the gyro takes for four degrees of turn, on three of the moves."""
    moving = np.flatnonzero(np.abs(true[:, 3:]).max(axis=1) > 50)
    for at in moving[[100, 2000, 4000]]:
        true[at : at + 5, 3:] += 400
    return true


@pytest.mark.parametrize(
    ("run", "cause"),
    [
        (lambda: rolled(tilt_deg=9), "flat"),
        (lambda: rolled(rest_s=0.3, faces=FACES * 2), "in time"),
        (lambda: rolled(faces=[3, 1, 3] * 5), "in time"),
        (lambda: rolled(faces=[-face if abs(face) == 2 else face for face in FACES]), "mixed up"),
        (lambda: knocked(rolled()), "do not add up"),
    ],
)
def test_a_careless_run_is_refused(run, cause):
    with pytest.raises(CarelessRunError, match=cause):
        checked(run())


def test_a_wrong_side_that_is_put_right_costs_nothing():
    assert checked(rolled(faces=[*FACES[:3], 2, *FACES[3:]])).gain == pytest.approx([1] * 6, 0.005)


@pytest.mark.parametrize("gain", [0.97, 1.03, -2.02])
def test_a_clipped_throw_is_still_known_as_one(gain):
    read = np.zeros((40, 6))
    read[:, 4] = np.minimum(2600 * np.sin(np.linspace(0, np.pi, 40)), 1998)
    correction = Correction(tuple(range(6)), (1, 1, 1, gain, gain, gain), (0, 0, 0, 3, 3, 3))
    true, _ = correction.apply(read, np.repeat([16.0, 1998.0], 3))
    assert clipping.at_rail(true[:, 3:])[read[:, 4] == 1998, 1].all()
