import numpy as np
import pytest

from models import Batch, InputError
from models.motion.filter.tracker import Tracker
from models.motion.frame import splice
from models.motion.repair import clipping
from models.motion.thresholds import BIAS_STEP_DPS
from models.scoring.angles import inclination_error_deg
from models.synthetic.practice import Practice
from tests.helpers import changed, without


def track(recording):
    return list(Tracker().feed(recording))


def tilt_error_deg(practice, recording, segment="forearm"):
    frame = splice(track(recording), [segment])
    true_q = practice.body.pose(practice.motion.at(frame.t)).q[segment]
    return frame.t, inclination_error_deg(frame.tracks[segment].q, true_q)


@pytest.mark.parametrize("rate_hz", [15, 50, 200, 1000])
def test_tilt_holds_through_a_drill_at_any_rate(rate_hz):
    practice = Practice(2).throw(pace=0.15)
    _, error = tilt_error_deg(practice, practice.record(rate_hz))
    assert np.sqrt(np.mean(error**2)) < 4.0  # the strap alone is about 2 degrees crooked


def test_a_swing_of_many_g_is_not_taken_for_gravity():
    practice = Practice(2).throw(pace=0.3)
    recording = practice.record()
    assert np.abs(recording.readings["forearm"][:, :3]).max() > 4
    assert tilt_error_deg(practice, recording)[1].max() < 7.0


def test_tilt_is_right_again_soon_after_the_gyro_clips():
    practice = Practice(2).throw()
    t, error = tilt_error_deg(practice, practice.record(), "upperarm")
    release_t = practice.truth[0]["t"]
    assert error[(t > release_t) & (t < release_t + 0.2)].max() > 15
    crooked_deg = error[t < 1.0][-1]
    assert error[t > release_t + 2.5].max() < crooked_deg + 0.5


def test_tilt_is_right_again_after_a_gap_in_which_the_arm_moved():
    practice = Practice(2).hold(1.0, 3.0, elevation=150.0)
    t, error = tilt_error_deg(practice, without(practice.record(), 1.4, 2.6))
    assert error[t > 3.0].max() < 4.0


def test_a_large_bias_is_learned_at_rest():
    still = np.tile([1.0, 0, 0, 18.0, -12.0, 6.0], (400, 1))
    frames = track(Batch(np.arange(400) / 200, {"forearm": still}))
    assert frames[-1].tracks["forearm"].bias_dps == pytest.approx([18, -12, 6], abs=0.1)


def test_bias_is_learned_without_ever_resting():
    t = np.arange(0, 90, 0.01)
    angle = np.sin(t)  # rocking about z, which is level
    zero = np.zeros_like(t)
    rate_dps = np.degrees(np.cos(t))
    readings = np.column_stack([np.cos(angle), -np.sin(angle), zero, zero, zero, rate_dps + 2.0])
    assert track(Batch(t, {"forearm": readings}))[-1].tracks["forearm"].bias_dps[
        2
    ] == pytest.approx(2.0, abs=0.2)


def test_a_slow_steady_turn_is_not_mistaken_for_bias():
    t = np.arange(0, 5, 0.01)
    readings = np.tile([1.0, 0, 0, 0, 0, 0], (len(t), 1))
    readings[t > 3, 3] = 8.0
    assert abs(track(Batch(t, {"forearm": readings}))[-1].tracks["forearm"].bias_dps[0]) < 0.1


@pytest.mark.parametrize("rows", [7, 20, 333])
def test_frames_integrated_ahead_are_those_of_a_live_stream(rows):
    """Through steps of the bias, a clipped throw, a gap, and one sensor's lost samples."""
    recording = Practice(2).throw().raises(2).record()
    recording.readings["forearm"][:, 3:] += [9.0, -14.0, 6.0]
    recording.readings["upperarm"][1500:1530] = np.nan
    recording = recording[(recording.t < 9.0) | (recording.t > 9.4)]
    tracker, starts = Tracker(), range(0, len(recording), rows)
    live = [frame for start in starts for frame in tracker.feed(recording[start : start + rows])]
    whole = track(recording)
    assert [len(frame.t) for frame in live] == [len(frame.t) for frame in whole]
    for segment in recording.readings:
        one, other = (splice(frames, [segment]).tracks[segment].q for frames in (live, whole))
        assert np.isnan(one).any() == (segment == "upperarm")
        np.testing.assert_allclose(one, other, rtol=0, atol=1e-9)


def test_a_sensor_is_tracked_the_same_alone():
    recording = Practice(2).throw().record()
    alone = Batch(recording.t, {"forearm": recording.readings["forearm"]})
    one, other = (splice(track(each), ["forearm"]).tracks["forearm"] for each in (alone, recording))
    np.testing.assert_allclose(one.q, other.q, rtol=0, atol=1e-9)


def test_a_bias_under_the_step_does_not_turn_the_heading():
    t = np.arange(0, 60, 0.01)
    readings = np.tile([1.0, 0, 0, 0.9 * BIAS_STEP_DPS, 0, 0], (len(t), 1))
    q = splice(track(Batch(t, {"forearm": readings})), ["forearm"]).tracks["forearm"].q
    assert np.degrees(2 * np.arccos(min(abs(q[200] @ q[-1]), 1.0))) < 0.1


def test_the_caller_may_reuse_its_arrays():
    practice = Practice(2).hold(1.0, 1.0, elevation=90.0).record()
    tracker, frames = Tracker(), []
    for start in range(0, len(practice), 30):
        part = practice[start : start + 30]
        part = Batch(part.t.copy(), {s: r.copy() for s, r in part.readings.items()})
        frames += tracker.feed(part)
        part.t[:] = part.readings["forearm"][:] = 0.0
    kept, expected = splice(frames, ["forearm"]), splice(track(practice), ["forearm"])
    assert np.array_equal(kept.t, expected.t)
    assert np.array_equal(kept.tracks["forearm"].readings, expected.tracks["forearm"].readings)


def test_time_must_rise_and_sensors_must_stay():
    recording = Practice().record()
    tracker = Tracker()
    list(tracker.feed(recording[:50]))
    with pytest.raises(InputError, match="must rise"):
        list(tracker.feed(recording[40:60]))
    with pytest.raises(InputError, match="other sensors"):
        list(tracker.feed(changed(recording, trunk=recording.readings["forearm"])[50:]))


@pytest.mark.parametrize(
    ("values", "clipped"),
    [
        ([900, 1999.9, 900], [1]),
        ([900, -1998.05, -1998.05, 900], [1, 2]),
        ([500, 999.9, 999.9, 500], [1, 2]),
        ([500, 999.9, 500], []),  # an honest peak
        ([1500, 2000, 2600], []),  # a wider gyro passing by
    ],
)
def test_rails_are_told_from_peaks(values, clipped):
    assert (
        np.flatnonzero(clipping.at_rail(np.array(values, dtype=float)[:, None])).tolist() == clipped
    )


def test_a_clipped_parabola_is_filled_in():
    t = np.linspace(-1, 1, 21)
    true_dps = (3000 * (1 - t**2))[:, None]
    read_dps = np.minimum(true_dps, 2000)
    (lobe,) = clipping.lobes(t, read_dps, clipping.at_rail(read_dps))
    assert 2000 + lobe.excess_dps == pytest.approx(true_dps[lobe.rows, 0])
