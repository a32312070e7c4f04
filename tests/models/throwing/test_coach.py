import json
import tracemalloc
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from models import Batch, Coach, InputError, Pipeline, Reference
from models.samples import MIRROR
from models.scoring.timing import run_timed
from models.synthetic.practice import Practice
from models.throwing.faults import DEFAULT_LIMITS_DEG
from tests.helpers import NAMED_FAULTS, coach, statuses, without
from tests.strategies import batch_sizes, in_batches


@pytest.mark.parametrize("pace", [1.0, 0.5, 0.15])
@pytest.mark.parametrize("seed", range(6))
def test_each_fault_is_named_and_a_good_throw_is_clean(seed, pace):
    practice = Practice(seed, arm=("right", "left")[seed % 2], casual=seed > 3).throw(pace=pace)
    for fault in NAMED_FAULTS:
        practice.throw(fault, pace=pace)
    events = coach(practice.record(), practice.arm)
    assert [e["faults"] for e in events] == [row["faults"] for row in practice.truth]
    assert statuses(events[0]) == ["ok"] * 6
    assert [statuses(e).index("fault") + 1 for e in events[1:]] == [2, 3, 3, 4, 6]
    pairs = list(zip(events, practice.truth, strict=True))
    assert max(abs(e["t"] - row["t"]) for e, row in pairs) < 0.03 / pace
    errors = [abs(e["angles"][a] - row[a]) for e, row in pairs for a in DEFAULT_LIMITS_DEG]
    assert np.mean(errors) < 4.0


def test_several_faults_in_one_throw_are_all_named():
    practice = Practice(1).throw("inverted_w", "forearm_flyout", "no_follow_through")
    assert coach(practice.record())[0]["faults"] == [
        "inverted_w",
        "forearm_flyout",
        "no_follow_through",
    ]


def test_a_push_with_no_layback_is_off_pattern():
    (throw,) = coach(Practice(1).throw("off_pattern").record())
    assert throw["faults"] == ["off_pattern"]
    assert throw["steps"][2]["faults"] == ["off_pattern"]
    assert throw["angles"]["layback"] < 70


def test_steps_follow_one_another_in_time(practice):
    steps = coach(practice.record())[0]["steps"]
    assert all(a["t"] <= a["end_t"] == b["t"] for a, b in pairwise(steps))
    assert 0.2 < steps[1]["end_t"] - steps[1]["t"] < 0.9


def test_extras_are_measured_and_a_clipped_speed_is_a_lower_bound():
    practice = Practice(2).throw().throw(pace=0.25)
    for event, truth, clipped in zip(
        coach(practice.record()), practice.truth, [True, False], strict=True
    ):
        exact = practice.body.readings(practice.motion, truth["t"] + np.arange(-0.3, 0.3, 0.001))
        peak_dps = np.linalg.norm(exact["forearm"][:, 3:], axis=1).max()
        assert event["clipped"] is clipped
        assert (
            (0.5 if clipped else 0.97) * peak_dps
            < event["peak_speed_dps"]
            < (1 if clipped else 1.03) * peak_dps
        )
        assert event["tempo_s"] == pytest.approx(truth["t"] - truth["forearm_upright_t"], rel=0.15)
        assert event["angles"]["arm_slot"] == pytest.approx(truth["arm_slot"], abs=15)
        assert event["angles"]["layback"] == pytest.approx(practice.style.layback, abs=25)


@pytest.mark.parametrize("pace", [1.0, 0.5, 0.15])
def test_an_abandoned_throw_is_told_and_not_counted(pace):
    practice = Practice(1).abandon(pace).throw(pace=pace)
    events = coach(practice.record())
    assert [e["type"] for e in events] == ["interrupted", "throw"]
    assert events[0]["t"] == pytest.approx(practice.truth[0]["t"], abs=1.0)


def test_raises_and_quick_shoulder_rotations_are_nothing():
    practice = Practice(1).hold(0.4, 0.2, elevation=170).hold(0.4, 1.0)
    for rotation in (0, 90, -40, 90, -40):
        practice.hold(0.25, 0.1, elevation=90, flexion=90, external_rotation=rotation)
    assert coach(practice.hold(1.0, 3.0).record()) == []


def test_getting_ready_and_the_start_are_seen(practice):
    analysis, phases = Coach(), []
    pipeline, recording = Pipeline([analysis]), practice.record()
    for start in range(0, int(practice.truth[0]["t"] * 200), 20):
        pipeline.feed(recording[start : start + 20])
        phases.append(analysis.phase)
    assert (phases[10], phases[20], phases[30], phases[-1]) == (
        "ready",
        "moving",
        "ready",
        "throwing",
    )


def test_the_verdict_is_out_within_half_a_second_of_signal(practice):
    events, _ = run_timed(Pipeline([Coach()]), [practice.record()])
    first, second = (e for e in events if e["type"] == "throw")
    assert 0 < first["out_t"] - practice.truth[0]["t"] <= 0.5
    assert 0 < second["out_t"] - practice.truth[1]["t"] <= 0.5


@settings(max_examples=5)
@given(st.integers(0, 4), st.sampled_from(NAMED_FAULTS), batch_sizes)
@example(0, "inverted_w", [1, 0])
@example(1, "elbow_too_low", [3000, 7, 650])
def test_batch_size_changes_no_event(seed, fault, sizes):
    practice = Practice(seed).fit_check().throw(fault).abandon().throw(pace=0.4)
    recording = without(practice.record(), 20.0, 20.3, "forearm")
    whole = coach(recording, fit_check=True)
    assert len(whole) >= 3
    assert coach(in_batches(recording, sizes), fit_check=True) == whole


@pytest.mark.parametrize("seed", range(5))
def test_a_mirrored_left_arm_gets_the_right_arms_verdict(seed):
    right = Practice(seed).throw(NAMED_FAULTS[seed], pace=1 - 0.2 * seed).record()
    left = Batch(right.t, {s: r * MIRROR for s, r in right.readings.items()})
    assert coach(left, "left") == coach(right) != []


@pytest.mark.parametrize(
    ("rate_hz", "pace"), [(15, 0.15), (25, 0.15), (50, 0.5), (100, 1), (1000, 1)]
)
def test_other_rates_give_the_same_faults(rate_hz, pace):
    practice = Practice(2).throw(pace=pace).throw("elbow_too_low", pace=pace)
    good, faulty = coach(practice.record(rate_hz))
    assert (statuses(good), faulty["faults"]) == (["ok"] * 6, ["elbow_too_low"])


def test_a_rate_too_low_for_the_pace_gives_unknown_and_not_ok():
    (throw,) = coach(Practice(2).throw("elbow_not_high_enough").record(20))
    assert statuses(throw)[3] == "unknown"
    assert "release_elevation" not in throw["angles"]


@pytest.mark.parametrize("segment", [None, "forearm", "upperarm"])
@pytest.mark.parametrize(
    ("start_s", "end_s", "step"), [(-0.5, -0.25, 2), (-0.08, 0.1, 4), (0.08, 0.3, 6)]
)
def test_a_step_inside_a_gap_is_unknown(start_s, end_s, step, segment, request):
    if (step, segment) == (4, "upperarm"):
        reason = "without the upper arm's inward turn, the trees may see no release"
        request.applymarker(pytest.mark.xfail(strict=True, reason=reason))
    practice = Practice(2).throw().throw()
    release_t = practice.truth[0]["t"]
    broken, whole = coach(
        without(practice.record(), release_t + start_s, release_t + end_s, segment)
    )
    assert statuses(broken)[step - 1] == "unknown"
    assert broken["faults"] == []
    assert statuses(whole) == ["ok"] * 6


@pytest.mark.parametrize("segment", ["forearm", "upperarm"])
def test_with_one_sensor_lost_the_throw_is_found_but_not_judged(segment):
    (throw,) = coach(without(Practice(2).throw().record(), 1.0, 99.0, segment))
    assert (statuses(throw), throw["angles"]) == (["unknown"] * 6, {})


def test_a_recording_that_ends_at_release_still_gives_its_verdict():
    practice = Practice(2).throw("inverted_w")
    (throw,) = coach(without(practice.record(), practice.truth[0]["t"] + 0.06, 99.0))
    assert (throw["faults"], statuses(throw)[5]) == (["inverted_w"], "unknown")


# Which action it is near, how long after that it starts, how long it lasts, and whose it is.
gaps = st.tuples(
    st.integers(0, 2),
    st.floats(-1.5, 1.5),
    st.floats(0.0, 1.2),
    st.sampled_from([None, "forearm", "upperarm"]),
)


@settings(max_examples=25)
@given(st.sampled_from([15, 60, 200]), st.lists(gaps, min_size=1, max_size=11), st.booleans())
def test_damage_never_crashes_it_or_spoils_the_json(practice, rate_hz, gaps, noisy):
    recording, rng = practice.record(rate_hz), np.random.default_rng(0)
    for action, after_s, seconds, segment in gaps:
        start_t = practice.truth[action]["t"] + after_s
        recording = without(recording, start_t, start_t + seconds, segment)
    if noisy:
        for readings in recording.readings.values():
            readings += rng.normal(0, [3, 3, 3, 600, 600, 600], readings.shape)
    events = coach(recording)
    assert json.loads(json.dumps(events, allow_nan=False)) == events


def test_the_papers_reference_runs_on_its_own_signal():
    (throw,) = coach(
        Practice(2).throw("elbow_too_low").record(), reference=Reference.shipped("paper")
    )
    assert set(throw["faults"]) == {"elbow_too_low", "off_pattern"}


def test_a_missing_sensor_is_named():
    with pytest.raises(InputError, match="no upperarm sensor"):
        coach(Practice().record(segments=["forearm"]))


def test_memory_does_not_grow_with_the_practice(practice):
    recording, pipeline, used = practice.record(100), Pipeline([Coach()]), []
    tracemalloc.start()
    for lap in range(8):
        pipeline.feed(Batch(recording.t + lap * 25, recording.readings))
        used.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert used[-1] < 1.1 * used[2]


@pytest.mark.parametrize("rate_hz", [15, 20, 25, 33])
def test_the_wrong_arm_at_a_low_rate_gives_no_wrong_cue(rate_hz):
    practice = Practice(4)
    for _ in range(6):
        practice.throw()
    throws = [e for e in coach(practice.record(rate_hz), "left") if e["type"] == "throw"]
    assert throws
    assert not any(throw["faults"] for throw in throws)


def test_a_recording_that_starts_in_the_stride_does_not_judge_it():
    practice = Practice(3).throw()
    recording = practice.record()
    (throw,) = coach(recording[recording.t > practice.truth[0]["t"] - 0.3])
    assert statuses(throw)[:2] == ["unknown", "unknown"]


def test_a_player_who_ignores_the_fit_check_is_coached_as_usual():
    recording = Practice(3).throw().throw("inverted_w").throw().record()
    checked = [e for e in coach(recording, fit_check=True) if e["type"] == "throw"]
    assert checked == coach(recording)


@pytest.mark.parametrize("rate_hz", [50, 100])
@pytest.mark.parametrize("seed", range(4))
def test_a_clipped_throw_at_a_low_rate_is_no_serve(seed, rate_hz):
    practice = Practice(seed).throw().throw().rest(3).throw().throw().rest(2)
    assert [e["type"] for e in coach(practice.record(rate_hz))] == ["throw"] * 4
