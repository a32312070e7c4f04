"""Steps, the drill and the paper's messages on the command line."""

import json

import pytest

from models.synthetic.practice import Practice
from tests.helpers import as_csv


@pytest.fixture
def saved(tmp_path):
    def save(practice):
        path = tmp_path / "practice.csv"
        path.write_text(as_csv(practice.rest(2).record(100)))
        return path

    return save


def test_only_the_drill_lists_each_step_in_words(armcoach, saved):
    path = saved(Practice(1).poses("elbow_too_low", put_right=True).throw())
    drill, coach = (armcoach("analyze", path, "--mode", mode).out for mode in ("drill", "coach"))
    assert drill.index("S3: Elbow is too low") < drill.index("S3: OK") < drill.index("Walk-through")
    assert "S3:" not in coach
    assert coach.index("Walk-through (not counted)") < coach.index("Throw 1 ")


def test_the_daemon_drills_and_the_history_keeps_the_steps_for_programs(armcoach, saved, tmp_path):
    path, folder = saved(Practice(1).poses()), ("--data-dir", tmp_path / "data")
    armcoach("run", "--simulate", path, "--speed", 0, "--mode", "drill", *folder)
    stored = map(json.loads, armcoach("history", "--json", *folder).out.splitlines())
    assert [event["step"] for event in stored if event["type"] == "step"] == [1, 2, 3, 4, 5, 6]
    assert "S3:" not in armcoach("history", *folder).out


@pytest.mark.parametrize(
    ("error", "message"),
    [
        ("error_3", "STEP3: Error-3: Layback is off pattern."),
        ("inverted_w", "STEP2: Inverted W ("),
        ("elbow_too_low", "STEP3: Elbow is too low ("),
        ("forearm_flyout", "STEP3: Forearm flyout ("),
        ("elbow_not_high_enough", "STEP4: Elbow is not high enough ("),
        ("no_follow_through", "STEP6: No follow-through ("),
    ],
)
def test_the_papers_reference_gives_the_papers_messages(armcoach, saved, error, message):
    assert (
        message
        in armcoach("analyze", saved(Practice(0).table_2(error)), "--reference", "paper").out
    )


def test_the_report_names_the_papers_error(armcoach, saved, tmp_path):
    path, report = saved(Practice(0).table_2("error_3")), tmp_path / "report.html"
    armcoach("report", path, "--reference", "paper", "-o", report)
    assert "Error-3: Layback is off pattern" in report.read_text()
