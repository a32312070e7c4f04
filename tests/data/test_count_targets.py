import json

import pytest

pytestmark = pytest.mark.data
FOLDERS = [
    "mpu6050_pitches",
    "gestures",
    "tennis",
    "lab",
    "everyday",
    "swimming",
    "sports",
    "exercises",
]


@pytest.mark.slow
def test_the_counter_on_people_held_out(armcoach, data):
    """With the first split of `make models`. Gestures are short of their target."""
    folders = [data / name for name in FOLDERS]
    result = armcoach("train", *folders, "--test", data / "pitches", "--json")
    scores = json.loads(result.out)["held_out"]
    assert scores["tennis"]["percent"] >= 95
    assert scores["tennis, upperarm alone"]["percent"] >= 93
    assert scores["mpu6050_pitches"]["percent"] >= 88  # one person, so the whole set is unseen
    assert max(scores[name]["false"] for name in ("everyday", "swimming", "sports")) <= 1
    assert scores["lab, upperarm alone"]["false"] <= 2
    assert scores["gestures"]["percent"] >= 62
    assert scores["gestures"]["percent_with_sport"] >= 79
    assert scores["gestures, taught 10 times"]["percent"] >= 85


def test_the_shipped_counter_on_pitches_it_never_saw(armcoach, data):
    result = armcoach("evaluate", data / "pitches", "--mode", "count", "--json")
    by_pace = json.loads(result.out)["count"]["percent_by_pace"]
    assert min(by_pace["full"], by_pace["half"]) >= 98
    assert by_pace["drill"] >= 90
