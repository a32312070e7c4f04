"""A clinician prescribes from the page."""

import pytest

from models.synthetic.practice import Practice
from tests.browser.bridge import csv_rows, fill, tap
from tests.helpers import as_csv
from tests.models.rehab.test_joint_sets import add_set

pytestmark = pytest.mark.browser


def test_a_described_exercise_is_counted_rated_and_saved(phone, start, tmp_path):
    practice = add_set(Practice(2).rest(2), "scaption", [100] * 3, hold_s=2).rest(14)
    (path := tmp_path / "set.csv").write_text(as_csv(practice.record(50)))
    card, _ = phone.open().add(start("Ana", speed=8, recording=path).socket_path)
    panel = phone.go("Train", "Rehab plan")
    panel.get_by_label("Exercise", exact=True).select_option("Another exercise…")
    panel.get_by_label("What the arm does").select_option("scaption")
    fill(panel, {"Its name": "Full can", "Reps a set": 3, "Target": 90, "Hold": 2})
    tap(panel, "Save to the plan")
    phone.shows(panel, "2 sets of 3, to 90 deg, hold 2 s, every day")
    phone.go("Today")
    card.get_by_label("Mode").select_option("rehab")
    phone.shows(card, "Pain after full can?")
    assert card.locator(".workload:visible").count() == 0
    tap(card, "4")
    phone.shows(card, "Pain 4 of 10")
    path = phone.download(phone.go("Progress", "Spreadsheets and export"), "Save every repetition")
    assert ("full_can", "4") in {(row["exercise"], row["pain"]) for row in csv_rows(path)}


def test_a_programme_is_entered_and_followed(phone, start, tmp_path):
    card, _ = phone.open().add(start("Ana", speed=6).socket_path)
    panel = phone.go("Train", "Return to throwing")
    (path := tmp_path / "steps.csv").write_text("distance_ft,throws\n45,many\n")
    panel.get_by_label("Or load all steps").set_input_files(path)
    phone.shows(panel, "line 2: throws is 'many'")
    fill(panel, {"Throws a set": 2, "Sets": 1})
    tap(panel, "Save the step")
    phone.shows(panel, "Now, step 1: 1 set of 2 at 45 ft")
    phone.go("Today")
    phone.shows(card, "Is the arm sore?")
    tap(card, "Not sore")
    phone.shows(card, "No more today")
    phone.go("Team")
    phone.shows(phone.page.locator("#team"), "On a return-to-throw programme")
