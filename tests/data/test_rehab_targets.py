import json

import pytest

pytestmark = pytest.mark.data
PAIRS = ["s01+s02", "s03+s04", "s05+s06", "s07+s10", "s08+s09"]


def some_people(folder, into, count):
    """The folder with only its first few people, since tracking hours of them is slow."""
    header, *rows = (folder / "index.csv").read_text().splitlines()
    people = sorted({row.split(",")[1] for row in rows})[:count]
    rows = [row for row in rows if row.split(",")[1] in people]
    (part := into / folder.name).mkdir()
    (part / "index.csv").write_text("\n".join([header, *rows, ""]))
    for name in (row.split(",")[0] for row in rows):
        (part / name).symlink_to(folder / name)
    return part


@pytest.mark.slow
def test_exercises_on_pairs_held_out(armcoach, data, tmp_path):
    folders = [
        data / "exercises",
        some_people(data / "everyday", tmp_path, 5),
        some_people(data / "sports", tmp_path, 2),
    ]
    result = armcoach("train", *folders, "--mode", "rehab", "--together", *PAIRS, "--json")
    scores = json.loads(result.out)["held_out"]
    assert scores["exercises"]["windows_percent"] >= 91
    assert scores["exercises"]["named"] >= 130
    assert scores["exercises"]["reps_within_2"] >= 0.95 * 140
    assert scores["everyday"]["false_per_hour"] <= 1
    assert scores["sports"]["false_per_hour"] <= 1


def test_the_shipped_model_on_another_labs_abductions_and_untaught_movements(armcoach, data):
    score = json.loads(armcoach("evaluate", data / "shoulder", "--mode", "rehab", "--json").out)[
        "rehab"
    ]
    assert min(score["named"], score["reps_within_1"]) >= 4
    untaught = score["untaught"]
    assert untaught["named"] <= 0.2 * untaught["sets"]
    assert untaught["reps_within_2"] >= 11


def test_tasks_leaving_one_person_out(armcoach, data):
    result = armcoach("train", data / "daily_tasks", "--folds", 8, "--quick", "--json")
    score = json.loads(result.out)["held_out"]["daily_tasks"]
    assert score["f_score"] >= 90
    assert score["boundary_error_ms"]["all"] <= 250
