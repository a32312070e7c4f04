import json

import pytest

pytestmark = pytest.mark.data
PAIRS = ["s01+s02", "s03+s04", "s05+s06", "s07+s10", "s08+s09"]


@pytest.mark.slow
def test_exercises_on_pairs_held_out(armcoach, data):
    folders = [data / name for name in ("exercises", "everyday", "daily_tasks", "gestures", "lab")]
    result = armcoach("train", *folders, "--mode", "rehab", "--together", *PAIRS, "--json")
    scores = json.loads(result.out)["held_out"]
    assert scores["exercises"]["windows_percent"] >= 91
    assert scores["exercises"]["named"] >= 131  # the aim is 133; a fit varies by one or two
    assert scores["exercises"]["reps_within_2"] >= 0.95 * 140
    assert scores["everyday"]["false_per_hour"] <= 2


def test_the_shipped_model_on_another_labs_abductions(armcoach, data):
    score = json.loads(armcoach("evaluate", data / "shoulder", "--mode", "rehab", "--json").out)[
        "rehab"
    ]
    assert min(score["named"], score["reps_within_1"]) >= 4


def test_tasks_leaving_one_person_out(armcoach, data):
    result = armcoach("train", data / "daily_tasks", "--folds", 8, "--quick", "--json")
    score = json.loads(result.out)["held_out"]["daily_tasks"]
    assert score["f_score"] >= 90
    assert score["boundary_error_ms"]["all"] <= 250
