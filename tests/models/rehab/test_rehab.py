from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import example, given, settings

from models import Exercises, InputError, Model, Pipeline, Tasks, Wearing
from models.rehab import personal
from models.synthetic import tasks
from models.synthetic.practice import Practice
from models.wear.wearing import frames_of
from tests.helpers import without
from tests.models.rehab.movements import CURL, FLY, REACH_BACK, TURN_PALM, repeated
from tests.strategies import batch_sizes, in_batches

SETS = Practice(2).task("drink").raises(10).rest(6).throw().raises(6, 90, 140, 3.4).rest(5)


def run(analysis, batches, arm="right"):
    return list(Pipeline([analysis], Wearing(arm)).run(batches))


def shown(practice, kind):
    teacher = personal.ExerciseTeacher(Model.shipped("rehab"), kind)
    run(teacher, practice.batches(50, ["forearm"]))
    return teacher.examples


def counted(practice, model=None):
    events = run(Exercises(model), practice.batches(50, ["forearm"]))
    return [(event["kind"], event["reps"]) for event in events]


@pytest.mark.parametrize("rate_hz", [20, 200])
def test_sets_are_found_among_other_movements_with_range_and_tempo(rate_hz):
    first, second = run(Exercises(), SETS.batches(rate_hz, ["forearm"]))
    assert (first["kind"], first["reps"], second["reps"]) == ("abduction", 10, 6)
    assert [first["t"], first["end_t"]] == pytest.approx(
        [SETS.truth[1][k] for k in ("t", "end_t")], abs=1
    )
    assert [rep["range_deg"] for rep in first["repetitions"]] == pytest.approx([145] * 10, abs=8)
    assert [first["tempo_s"], second["tempo_s"]] == pytest.approx([2.6, 3.4], abs=0.35)


def test_the_live_count_rises_with_each_repetition():
    exercises, counts = Exercises(), []
    for frame in frames_of(Practice(2).raises(10).batches(50), Wearing()):
        exercises.step(frame)
        counts += [exercises.live[1]] if exercises.live else []
    assert counts == sorted(counts)
    assert set(counts) >= set(range(3, 11))


def test_two_raises_are_no_set_and_a_lost_sensor_ends_one():
    assert run(Exercises(), Practice(2).raises(2).batches(50)) == []
    recording = Practice(2).raises(12).rest(10).record(50)
    (done,) = run(Exercises(), [without(recording, 1.5 + 6 * 2.6, 999, "forearm")])
    assert done["reps"] == 6


def test_teaching_makes_the_model_follow_the_players_own_way():
    """This player's abduction is what others do for a forward elevation, and the reverse."""
    model = Model.shipped("rehab")
    ways = {"abduction": 90, "forward_elevation": 0}
    examples = [
        example
        for kind, plane in ways.items()
        for example in shown(Practice(2).raises(8, plane), kind)
    ]
    taught = personal.adapt(model, examples)
    for kind, plane in ways.items():
        later = Practice(2).raises(7, plane, 140, 3.0).record(50)
        assert [event["kind"] for event in run(Exercises(taught), [later])] == [kind]
    assert run(Exercises(model), [later])[0]["kind"] == "abduction"


@pytest.mark.parametrize(
    ("seed", "arm", "stiffness"), [(1, "right", 0.0), (2, "left", 1.0), (3, "right", 0.5)]
)
def test_the_five_tasks_are_spotted_in_order_and_other_movements_are_not(seed, arm, stiffness):
    practice = Practice(seed, arm)
    for kind, other in zip(tasks.TASKS, tasks.OTHERS, strict=False):
        practice.task(kind, stiffness).task(other, stiffness)
    events = run(Tasks(), practice.batches(100), arm)
    assert [event["kind"] for event in events] == list(tasks.TASKS)
    for event, truth in zip(events, practice.truth[::2], strict=True):
        times = [event[key] for key in ("t", "lift_end_t", "lower_start_t", "end_t")]
        assert times == sorted(times)
        assert times[0] == pytest.approx(truth["t"], abs=0.8)
        assert sum(part["seconds"] for part in event["parts"].values()) == pytest.approx(
            times[3] - times[0]
        )


def test_a_stiff_shoulder_shows_as_slower_and_lower():
    healthy, stiff = (
        run(Tasks(), Practice(1).task("wash_head", s).batches(100))[0]["parts"] for s in (0, 1)
    )
    assert stiff["lift"]["seconds"] > 1.3 * healthy["lift"]["seconds"]
    assert stiff["hold"]["peak_elevation_deg"] < healthy["hold"]["peak_elevation_deg"] - 15


@pytest.mark.parametrize("analysis", [Exercises, Tasks])
@settings(max_examples=3)
@given(batch_sizes)
@example([40, 0, 3, 17])
def test_batch_size_changes_no_event(analysis, sizes):
    recording = Practice(2).task("high_shelf").raises(5)
    recording = repeated(recording, CURL, 6).record(50)
    pieces = in_batches(recording, sizes)
    assert run(analysis(), pieces) == run(analysis(), [recording]) != []


def test_the_live_count_starts_again_with_each_set():
    exercises, shown = Exercises(), []
    pipeline = Pipeline([exercises])
    recording = Practice(2).rest(2).raises(8).rest(14).raises(4).rest(14).record(50)
    for start in range(0, len(recording), 5):
        if pipeline.feed(recording[start : start + 5]):
            shown.append([])
        if shown and exercises.live:
            shown[-1].append(exercises.live[1])
    assert len(shown) == 2
    assert max(shown[0]) <= 4


@pytest.mark.parametrize("poses", [CURL, FLY, REACH_BACK, TURN_PALM])
def test_an_unknown_exercise_is_other_with_its_repetitions(poses):
    ((kind, reps),) = counted(repeated(Practice(4), poses, 9))
    assert (kind, reps) == ("other", pytest.approx(9, abs=1))


def test_an_unknown_exercise_straight_after_a_known_one_is_its_own_set():
    first, second = counted(repeated(Practice(4).raises(8), CURL, 9))
    assert (first, second[0]) == (("abduction", pytest.approx(8, abs=1)), "other")


@pytest.mark.parametrize("plane", [0, 90])
def test_a_sore_shoulders_slow_half_raise_is_still_a_raise(plane):
    palm_down = {"plane": plane, "external_rotation": plane, "pronation": plane}
    raises = repeated(Practice(5), (palm_down, palm_down | {"elevation": 80}), 6, 4.0)
    ((kind, reps),) = counted(raises)
    assert (kind in ("abduction", "forward_elevation"), reps) == (True, 6)


def test_the_outline_refuses_a_name_that_has_the_votes():
    model = Model.shipped("rehab")
    ways = model.card["ways"] | dict.fromkeys(
        ("abduction", "forward_elevation"), model.card["ways"]["internal_rotation"]
    )
    changed = replace(model, card=model.card | {"ways": ways})
    assert counted(Practice(2).raises(6), changed) == [("other", 6)]


@pytest.mark.parametrize("release", [None, "1"])
def test_new_exercises_are_taught_one_after_another_and_take_no_others_sets(release):
    model = Model.shipped("rehab")
    if release:
        file = Path(__file__).parents[2] / "released" / release / "rehab.npz"
        model = Model.from_bytes(file.read_bytes())
    for kind, poses in (("curl", CURL), ("разведение", FLY)):
        model = personal.adapt(model, shown(repeated(Practice(4), poses, 10), kind))
        model = Model.from_bytes(model.to_bytes())
    later = Practice(4).raises(6).rest(6)
    for poses in (CURL, FLY, REACH_BACK):
        repeated(later, poses, 7, 2.8).rest(6)
    sets = counted(later, model)
    assert [kind for kind, _ in sets] == ["abduction", "curl", "разведение", "other"]
    assert [reps for _, reps in sets] == pytest.approx([6, 7, 7, 7], abs=1)


def test_teaching_one_of_the_seven_does_not_give_its_name_to_other_movements():
    taught = personal.adapt(Model.shipped("rehab"), shown(Practice(2).raises(8), "pendulum"))
    later = repeated(Practice(2).raises(6).rest(6), CURL, 7)
    assert [kind for kind, _ in counted(later, taught)] == ["pendulum", "other"]


@pytest.mark.parametrize(
    ("text", "kind"),
    [(" Wall-slide ", "wall_slide"), ("E\u0301paule 2", "épaule_2"), ("壁 滑り", "壁_滑り")],
)
def test_a_name_may_be_in_any_script(text, kind):
    assert personal.exercise_kind(text) == personal.exercise_kind(kind) == kind


@pytest.mark.parametrize(
    "text", ["Other", " NONE", "throw_", "oth\u200ber", "", "--", "a\x1b[2J", "x" * 33]
)
def test_a_name_that_will_not_do_is_refused(text):
    with pytest.raises(InputError, match="exercise"):
        personal.exercise_kind(text)


@pytest.mark.parametrize("ways", [None, {"abduction": [1, 2]}, {"abduction": [[[0] * 9] * 2]}])
def test_a_model_with_unsound_outlines_is_refused(ways):
    with pytest.raises(InputError, match="damaged"):
        Exercises(replace(Model.shipped("rehab"), card={"ways": ways}))
