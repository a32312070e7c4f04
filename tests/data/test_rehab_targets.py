import json
from statistics import fmean

import pytest

from device.files.labelled import read_folder
from device.files.recording import read_columns, read_recording
from models import Batch, Exercises, Pipeline
from models.samples import ARM_SEGMENTS, SEGMENTS, join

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
        (part / name).symlink_to(folder.resolve() / name)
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


@pytest.mark.parametrize(("segments", "within_deg"), [(SEGMENTS, 4), (ARM_SEGMENTS, 8)])
def test_the_shoulders_four_movements(data, segments, within_deg):
    errors_deg = []
    for recording in read_folder(data / "shoulder"):
        batch, (truth,) = join(list(read_recording(recording.path))), recording.truth
        batch = Batch(batch.t, {segment: batch.readings[segment] for segment in segments})
        events = Pipeline([Exercises()], recording.wearing()).run([batch])
        (found,) = [event for event in events if event["type"] == "set"]
        assert found["kind"] == truth["kind"]
        assert abs(found["reps"] - truth["reps"]) <= 1
        (true_deg,) = read_columns(recording.path, ["ref_shoulder_elevation"]).values()
        for rep in found["repetitions"] if found["joint"] == "shoulder_elevation" else ():
            during = (batch.t >= rep["t"]) & (batch.t <= rep["t"] + rep["tempo_s"])
            errors_deg.append(abs(rep["peak_deg"] - true_deg[during].max()))
    assert fmean(errors_deg) <= within_deg


def test_the_elbows_flexion(armcoach, data):
    score = json.loads(armcoach("evaluate", data / "shoulder", "--mode", "angles", "--json").out)
    assert score["angles"]["elbow_flexion"]["mean_deg"] <= 4


def test_tasks_leaving_one_person_out(armcoach, data):
    result = armcoach("train", data / "daily_tasks", "--folds", 8, "--quick", "--json")
    score = json.loads(result.out)["held_out"]["daily_tasks"]
    assert score["f_score"] >= 90
    assert score["boundary_error_ms"]["all"] <= 250
