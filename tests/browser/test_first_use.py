"""A parent with only a phone, from a blank device on."""

import re

import pytest

from models.synthetic.practice import Practice
from tests.browser.bridge import csv_rows, fill, tap
from tests.helpers import as_csv

pytestmark = pytest.mark.browser


def test_from_a_blank_device_to_a_csv_and_progress(phone, start, tmp_path):
    path = tmp_path / "day.csv"
    motion = Practice(3, "left").throw().throw("elbow_not_high_enough").rest(2).raises(8).rest(8)
    path.write_text(as_csv(motion.record()))
    daemon = start(None, speed=8, recording=path)
    card, radio = phone.open().add(daemon.socket_path)

    fill(phone.dialog, {"Name": "Sam", "Age": 11, "Height (feet)": 4, "and inches": 9})
    fill(phone.dialog, {"Weight (pounds)": 81})
    phone.dialog.get_by_label("Throwing arm").select_option("Left")
    tap(phone.dialog, "Next")
    phone.shows(phone.dialog, "pitch limits count only in a game")
    picture = phone.dialog.get_by_role("img", name="A left arm")
    phone.until(lambda: picture.evaluate("image => image.naturalWidth"))
    tap(phone.dialog, "Done")
    assert b'"height":144.78,"weight":36.74' in radio.sent
    assert card.locator(".about").inner_text() == "left arm, age 11"

    phone.shows(card.locator(".verdict"), "Elbow up at release")
    phone.shows(card.locator("figure.fault"), "Release")
    tap(card, "End practice")

    plan = phone.go("Train", "Rehab plan")
    plan.get_by_label("Exercise").select_option("Abduction")
    fill(plan, {"Sets a day": 1, "Reps a set": 8})
    tap(plan, "Save to the plan")
    phone.shows(plan, "1 set of 8, every day")
    phone.go("Today")
    card.get_by_label("Mode").select_option("Exercises")
    phone.shows(card.locator(".task"), "1 of 1 set done today")

    files = phone.go("Progress", "Spreadsheets and export")
    rows = csv_rows(phone.download(files, "Save the day's CSV"))
    stored = [event for event in daemon.events if event["type"] != "step"]
    assert [(int(r["seq"]), r["type"]) for r in rows] == [
        (event["seq"], event["type"]) for event in stored[: len(rows)]
    ]
    assert {row["player"] for row in rows} == {"Sam"}
    assert "summary" in {row["type"] for row in rows}
    throws = [row for row in rows if row["type"] == "throw"]
    assert [float(row["release_elevation"]) for row in throws] == [
        throw["angles"]["release_elevation"] for throw in daemon.throws
    ]
    done = [row for row in rows if row["type"] == "set"][-1]
    assert done["kind"] == "abduction"
    assert int(done["reps"]) >= 7

    progress = phone.go("Progress", "Progress")
    phone.shows(progress, f"from {len(throws)} judged throws")
    faulty = sum("elbow_not_high_enough" in row["faults"] for row in throws)
    judged = sum(throw["steps"][3]["status"] != "unknown" for throw in daemon.throws)
    chart = progress.locator("figure", has_text="Elbow is not high enough")
    assert chart.locator("span").inner_text() == f"{round(100 * faulty / judged)}%"
    # The arm goes on throwing, and those throws are counted though no longer judged.
    counted = int(progress.locator(".calendar tbody td:not(:empty)").inner_text())
    swings = [event for event in daemon.events if event["type"] in ("throw", "action")]
    assert len(throws) <= counted <= len(swings)
    assert re.search(r"Abduction\n.+\t1 of 1", progress.locator(".sets").inner_text())


def test_a_refusal_is_shown_beside_its_field_and_can_be_put_right(phone, start):
    card, _ = phone.open().add(start(None, speed=1).socket_path)
    phone.dialog.get_by_label("Units").select_option("metric")
    fill(phone.dialog, {"Name": "Sam", "Age": 12, "Height (cm)": 15})
    tap(phone.dialog, "Next")
    beside = phone.dialog.locator(".stack > .stack", has_text="Height (cm)").locator(".error")
    phone.shows(beside, "Height takes")
    fill(phone.dialog, {"Name": "Samira", "Height (cm)": 150.5})
    tap(phone.dialog, "Next")
    tap(phone.dialog, "Done")

    panel = phone.go("Player", "Player")
    assert panel.get_by_label("Who is wearing it").inner_text() == "Samira"
    assert panel.get_by_label("Height (cm)").input_value() == "150.5"
    assert card.locator(".about").text_content() == "right arm, age 12"


def test_players_are_added_changed_and_chosen(phone, start):
    card, radio = phone.open().add(start("Ana", speed=1).socket_path)
    panel = phone.go("Player", "Player")
    fill(panel, {"Age": 12, "Weight (pounds)": 90})
    tap(panel, "Save")
    phone.shows(panel, "Saved")
    assert b'{"age":12,"weight":40.82}\n' in radio.sent

    tap(panel, "Add a player")
    fill(phone.dialog, {"Name": "ANA", "Age": 9})
    tap(phone.dialog, "Next")
    phone.shows(phone.dialog.locator(".error"), "Another player is called")
    fill(phone.dialog, {"Name": "Ben"})
    tap(phone.dialog, "Next")
    tap(phone.dialog, "Done")
    phone.until(lambda: panel.get_by_label("Age").input_value() == "9")

    panel.get_by_label("Who is wearing it").select_option("Ana")
    phone.until(lambda: panel.get_by_label("Age").input_value() == "12")
    assert panel.get_by_label("Weight (pounds)").input_value() == "90"
    fill(panel, {"Name": "Anna", "Weight (pounds)": ""})
    tap(panel, "Save")
    phone.until(lambda: b'"weight":"off"' in radio.sent)
    phone.go("Today")
    phone.shows(card.locator(".name"), "Anna")
