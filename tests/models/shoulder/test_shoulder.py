import numpy as np
import pytest

from models import Pipeline, Wearing
from models.angles import track_angles
from models.motion import rotation
from models.samples import SEGMENTS
from models.shoulder.chain import Aids, Chain
from models.shoulder.convention import HANGING, NAMES, shoulder_angles_deg
from models.shoulder.day import DaySummary
from models.shoulder.range_of_motion import RangeTest
from models.shoulder.unscented import Unscented
from models.synthetic import days
from models.synthetic.body import Body
from models.synthetic.joints import STANDING
from models.synthetic.practice import Practice
from tests.bench.shoulder import TURN_DEG, errors_deg, rmse, script
from tests.helpers import range_test, without


def track(batches, arm="right", **options):
    stretches = list(track_angles(batches, Wearing(arm), **options))
    return {name: np.concatenate([s[name] for s in stretches]) for name in stretches[0]}


def angles_at(columns, t):
    return [np.interp(t, columns["t"], columns[name]) for name in NAMES]


@pytest.mark.parametrize(
    ("joints", "angles"),
    [
        ({"elevation": 0, "external_rotation": 40}, [0, 0, 0, 40]),
        ({"elevation": 120}, [120, 0, 120, 0]),
        ({"elevation": 120, "plane": 90, "external_rotation": 90}, [120, 120, 0, 0]),
        ({"elevation": -30, "plane": 90, "external_rotation": 90}, [30, -30, 0, 0]),
        ({"elevation": 90, "external_rotation": 80, "yaw": 50, "bend": 30}, [90, 0, 90, 80]),
    ],
)
def test_the_convention(joints, angles):
    q = Body().pose({k: np.array([float(v)]) for k, v in {**STANDING, **joints}.items()}).q
    assert shoulder_angles_deg(q["trunk"], q["upperarm"])[0] == pytest.approx(angles, abs=1e-6)


def test_the_unscented_update_is_kalmans_when_all_is_linear():
    sd, h = np.array([1.0, 2.0, 3.0]), np.array([[1.0, 1.0, 0.0], [0.0, 2.0, -1.0]])
    filter_ = Unscented(np.zeros(3), sd)
    points = filter_.points(np.zeros(3))
    filter_.update(points, [h @ points - [[1.0], [2.0]]], np.array([0.25, 0.25]))
    p = np.diag(sd**2)
    gain = p @ h.T @ np.linalg.inv(h @ p @ h.T + 0.25 * np.eye(2))
    assert filter_.mean == pytest.approx(gain @ [1.0, 2.0])
    assert filter_.covariance == pytest.approx(p - gain @ h @ p)


@pytest.mark.parametrize(("limits", "rotation_deg"), [(True, 100), (False, 140)])
def test_a_heading_that_no_shoulder_could_have_is_pulled_back(limits, rotation_deg):
    upright = rotation.about(rotation.Y, -90.0)
    chain = Chain([upright, rotation.multiply(upright, HANGING)], Aids(limits=limits))
    chain.turn_arm(-140.0, 30.0)
    t, still = np.arange(301) / 50, np.tile([1.0, 0, 0, 0, 0, 0], (301, 1))
    angles_deg = chain.angles_deg(*chain.advance(t, [still, still], np.arange(15, 301, 15)))
    assert len(angles_deg) == 300
    assert angles_deg[-1] == pytest.approx([0, 0, 0, rotation_deg], abs=2)


@pytest.mark.parametrize(("routine", "rate_hz"), [(days.robot, 200), (days.day, 50)])
def test_each_angle_is_within_two_degrees_after_a_fit_check_and_bias_modelling_matters(
    routine, rate_hz
):
    practice = script(routine, 90, 0)
    batches = list(practice.batches(rate_hz, SEGMENTS, TURN_DEG, 0.002))
    aided, unaided = (
        rmse(errors_deg(practice, batches, Aids(bias=b))[1]).max() for b in (True, False)
    )
    assert aided <= 2
    assert unaided > aided


@pytest.mark.parametrize("arm", ["right", "left"])
def test_it_is_calm_hanging_and_exact_overhead_with_the_trunk_bent(arm):
    practice = (
        Practice(1, arm)
        .fit_check()
        .hold(1, 3, elevation=0)
        .hold(2, 3, elevation=180, bend=30)
        .hold(2, 2, elevation=60)
    )
    columns, end_t = (
        track(practice.batches(100, SEGMENTS), arm, fit_check=True),
        practice.duration_s,
    )
    assert angles_at(columns, end_t - 10) == pytest.approx([0, 0, 0, 0], abs=3)
    assert angles_at(columns, end_t - 5)[0] == pytest.approx(180, abs=3)
    assert angles_at(columns, end_t - 0.5) == pytest.approx([60, 0, 60, 0], abs=4)
    assert np.isfinite([columns[name] for name in NAMES]).all()


@pytest.mark.parametrize("loss", ["clipping", "gap", "lost trunk"])
def test_it_finds_itself_again(loss):
    practice = Practice(1).rest(2)
    (
        practice.throw()
        if loss == "clipping"
        else practice.hold(1, 0.5, yaw=90, elevation=80).hold(1, 1)
    ).rest(3)
    recording = practice.hold(1.5, 2, elevation=70, plane=90, external_rotation=90).record(
        100, SEGMENTS
    )
    if loss != "clipping":
        recording = without(recording, 3.6, 5.2, "trunk" if loss == "lost trunk" else None)
    assert angles_at(track([recording]), practice.duration_s - 0.5) == pytest.approx(
        [70, 70, 0, 0], abs=8
    )


def test_a_days_summary():
    t, day = np.arange(0, 1200, 0.02), DaySummary()
    for piece in np.array_split(t, 500):
        day.add({"t": piece, "shoulder_elevation": 55 - 45 * np.cos(2 * np.pi * 0.1 * piece)})
    result = day.result()
    assert [level["count"] for level in result["reaches"]] == [120, 120, 0]
    assert result["reaches"][1]["seconds"] == pytest.approx(
        1200 * np.arccos(35 / 45) / np.pi, rel=0.01
    )
    assert (result["angles"]["shoulder_elevation"]["p95"], result["cycles_an_hour"]) == (
        99,
        pytest.approx(360, abs=10),
    )


def test_the_range_test_keeps_the_best_of_each_and_notices_a_lean():
    events = list(Pipeline([RangeTest()]).run(range_test().batches(100, SEGMENTS)))
    assert [event["deg"] for event in events] == pytest.approx([150, 140, 100, 55], abs=6)
    assert [event["leaned"] for event in events] == [False, True, False, False]
