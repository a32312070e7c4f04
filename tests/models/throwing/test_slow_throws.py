import json
import tracemalloc
from dataclasses import replace

import pytest

from models import Batch, Coach, Drill, Pipeline, Reference
from models.scoring.timing import run_timed
from models.synthetic.practice import Practice
from models.throwing.faults import STEPS
from tests.helpers import NAMED_FAULTS, coach, statuses, without
from tests.strategies import in_batches

STEP_OF_FAULT = dict(zip(NAMED_FAULTS, [2, 3, 3, 4, 6], strict=True))
PAPER = Reference.shipped("paper")


def follow(practice, reference=None):
    """The step numbers as told, and the other events."""
    events = coach(practice.rest(3).record(100), practice.arm, reference, steps=True)
    others = [e for e in events if e["type"] != "step"]
    return [e["step"] for e in events if e["type"] == "step"], others


@pytest.mark.parametrize(
    "learner",
    [{}, {"upright": True}, {"tremor_deg": 3}, {"layback": 85}, {"layback": 105, "upright": True}],
    ids=str,
)
@pytest.mark.parametrize("seed", range(6))
def test_each_step_is_told_once_and_the_verdict_names_the_fault(seed, learner):
    faults = NAMED_FAULTS[seed : seed + 1]
    told, (throw,) = follow(Practice(seed, ("right", "left")[seed % 2]).poses(*faults, **learner))
    assert (told, throw["faults"]) == ([1, 2, 3, 4, 5, 6], faults)


@pytest.mark.parametrize("fault", NAMED_FAULTS)
def test_a_step_and_its_fault_are_out_while_the_pose_is_held(fault):
    practice = Practice(3).poses(fault)
    events, _ = run_timed(Pipeline([Coach()]), [practice.record()])
    steps, row = events[:6], practice.truth[0]
    assert [(e["step"], e["faults"]) for e in steps if e["status"] != "ok"] == [
        (STEP_OF_FAULT[fault], [fault])
    ]
    assert all(-0.8 < e["out_t"] - row[f"step{e['step']}_t"] <= 0.5 for e in steps[1:])
    assert events[6]["t"] == pytest.approx(row["t"], abs=0.3)


@pytest.mark.parametrize("stops", [(), (2,), (3,), (1, 4), (2, 5), (3, 4, 6), (2, 3, 5, 6)])
@pytest.mark.parametrize("faults", [[], ["elbow_too_low"]])
def test_a_learner_may_stop_at_some_poses_only(stops, faults):
    told, (throw,) = follow(Practice(2).poses(*faults, stops=stops))
    assert (told, throw["faults"]) == ([1, 2, 3, 4, 5, 6], faults)


@pytest.mark.parametrize("step", [2, 3, 4, 5])
def test_going_back_a_step_tells_it_again_and_gives_one_throw(step):
    told, (throw,) = follow(Practice(4).poses(back_from=step))
    assert told == [*range(1, step + 1), *range(step - 1, 7)]
    assert statuses(throw) == ["ok"] * 6


@pytest.mark.parametrize("step", [2, 3, 4])
@pytest.mark.parametrize("seed", range(4))
def test_giving_up_is_an_interruption_at_the_last_pose(seed, step):
    practice = Practice(seed).poses(give_up_after=step)
    told, (event,) = follow(practice)
    assert (told, event["type"]) == (list(range(1, step + 1)), "interrupted")
    assert event["t"] == pytest.approx(practice.truth[0]["t"], abs=0.4)


def test_the_set_position_is_news_at_once_only_to_a_learner():
    practice = Practice(1).throw().poses().poses()
    events, _ = run_timed(Pipeline([Coach()]), [practice.record()])
    first, second = (e["out_t"] for e in events if e.get("step") == 1)
    assert events[0]["type"] == "throw"
    assert first > practice.truth[1]["step2_t"]
    assert second == pytest.approx(practice.truth[2]["step1_t"], abs=0.5)


@pytest.mark.parametrize("order", [(6, 5, 4, 3, 2, 1), (2, 5, 1, 6, 4, 3), (4, 5, 1, 6, 2, 3)])
def test_with_the_references_steps_shuffled_they_are_not_found(order):
    usual = Reference.shipped()
    patterns = {step: usual.patterns[STEPS[n - 1]] for step, n in zip(STEPS, order, strict=True)}
    practice = Practice(2).poses().throw(pace=0.15).throw(pace=0.5).throw()
    assert [e["type"] for e in follow(practice)[1]] == ["throw"] * 4
    _, events = follow(practice, replace(usual, patterns=patterns))
    assert "throw" not in [e["type"] for e in events]


def test_a_step_with_a_gap_in_it_is_unknown():
    practice = Practice(2).poses("elbow_not_high_enough")
    arrival_t = practice.truth[0]["step4_t"]
    (throw,) = coach(without(practice.record(), arrival_t - 0.35, arrival_t - 0.1))
    assert (statuses(throw)[:4], throw["faults"]) == (["ok", "ok", "ok", "unknown"], [])


def test_batch_size_changes_no_step():
    recording = Practice(3).poses("forearm_flyout", tremor_deg=2, back_from=3).record(100)
    whole = coach(recording, steps=True)
    assert coach(in_batches(recording, [1, 37, 0, 400]), steps=True) == whole
    assert json.loads(json.dumps(whole, allow_nan=False)) == whole
    assert len(whole) == 9


def test_memory_does_not_grow_while_a_learner_never_finishes():
    practice = Practice(1).hold(1.0, 1.0, flexion=110, elevation=30)
    for _ in range(12):
        practice.hold(1.0, 0.0, flexion=140, elevation=50).hold(1.0, 0.0, flexion=90, elevation=40)
    recording, pipeline, used = practice.record(25), Pipeline([Coach()]), []
    tracemalloc.start()
    for lap in range(12):
        pipeline.feed(Batch(recording.t + lap * practice.duration_s, recording.readings))
        used.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert max(used[6:]) < 1.2 * max(used[:6])


def test_a_rotation_exercise_gets_no_further_than_step_2():
    practice = Practice(1)
    for rotation in (0, 90, 130, 90, 0, 90, 130, 0):
        practice.hold(1.0, 0.8, elevation=90, flexion=90, external_rotation=rotation)
    told, events = follow(practice.hold(1.2, 1.0))
    assert (max(told, default=0) <= 2, events) == (True, [])


@pytest.mark.parametrize("stops", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_a_slow_throw_by_the_papers_table_2_passes_all_six_steps(seed, stops):
    told, (throw,) = follow(Practice(seed).table_2(stops=stops), PAPER)
    assert (told, statuses(throw)) == ([1, 2, 3, 4, 5, 6], ["ok"] * 6)


@pytest.mark.parametrize(
    ("error", "step", "code"),
    [(fault, step, fault) for fault, step in STEP_OF_FAULT.items()]
    + [(f"error_{step}", step, "off_pattern") for step in range(1, 7)],
)
def test_each_error_in_the_papers_table_3_is_named_at_its_step(error, step, code):
    _, (throw,) = follow(Practice(0).table_2(error), PAPER)
    assert [(s["step"], s["faults"]) for s in throw["steps"] if s["faults"]] == [(step, [code])]


@pytest.mark.parametrize("fault", NAMED_FAULTS[1:])
def test_the_drills_gauge_runs_down_as_a_pose_is_put_right(fault):
    recording, drill = Practice(1).poses(fault, put_right=True).rest(2).record(100), Drill()
    pipeline, events, readings, asked = Pipeline([drill]), [], [], []
    for start in range(0, len(recording), 10):
        events += pipeline.feed(recording[start : start + 10])
        readings += [drill.gauge] if drill.gauge else []
        asked += [drill.next_step] if asked[-1:] != [drill.next_step] else []
    assert {gauge.fault for gauge in readings} == {fault}
    assert (readings[0].off_deg > 10, readings[-1].off_deg) == (True, 0)
    assert asked == [1, 2, 3, 4, 5, 6, 1]
    step = STEP_OF_FAULT[fault]
    assert [e["status"] for e in events if e.get("step") == step] == ["fault", "ok"]
    assert statuses(events[-1]) == ["ok"] * 6


def test_the_drill_stays_on_a_pose_that_is_too_near_its_limit_to_call():
    practice = Practice(1).poses()
    recording = practice.record(100)
    (usual,) = coach(recording)
    limits_deg = {**usual["limits"], "release_elevation": usual["angles"]["release_elevation"] + 2}
    drill = Drill(replace(Reference.shipped(), limits_deg=limits_deg))
    events = Pipeline([drill]).feed(recording[recording.t < practice.truth[0]["step4_t"] + 0.5])
    assert (events[-1]["status"], drill.next_step) == ("unknown", 4)
    assert drill.gauge.fault == "elbow_not_high_enough"


@pytest.mark.parametrize("step", [3, 4])
def test_what_follows_the_loss_of_a_sensor_is_unknown_and_leaves_the_next_throw_alone(step):
    practice = Practice(2).poses("elbow_too_low").throw().rest(2)
    lost_t = practice.truth[0][f"step{step}_t"] + 0.6
    *first, second = coach(without(practice.record(100), lost_t, 1e9, "upperarm"))
    assert all(set(statuses(e)[step:]) == {"unknown"} for e in first if e["type"] == "throw")
    assert statuses(second) == ["unknown"] * 6


@pytest.mark.parametrize("seed", range(4))
def test_a_high_finish_with_no_stop_at_pose_5_is_no_follow_through(seed):
    _, (throw,) = follow(Practice(seed).poses("no_follow_through", stops=(2, 3, 4, 6)))
    assert throw["faults"] == ["no_follow_through"]


def test_sensors_that_lose_every_other_sample_in_turn_give_no_steps():
    recording = Practice(2).poses().record(100)
    recording.readings["forearm"][::2] = recording.readings["upperarm"][1::2] = float("nan")
    assert coach(recording, steps=True) == []


def test_going_back_to_the_set_is_no_throw():
    told, events = follow(Practice(54).poses(stops=[2, 4, 6], back_from=2, give_up_after=2))
    assert (max(told), [e["type"] for e in events]) == (2, ["interrupted"])


@pytest.mark.parametrize("seed", [0, 3, 8, 9])
def test_a_learners_poses_do_not_pass_for_the_fit_check(seed):
    events = coach(Practice(seed).poses().rest(2).record(50), fit_check=True)
    assert {e["type"]: e.get("status", e["faults"]) for e in events} == {
        "fit_check": "unknown",
        "throw": [],
    }
