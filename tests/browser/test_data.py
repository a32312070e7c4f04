"""Files, deletion, and what a limited phone gets, against the real daemon."""

import json
import re
import zipfile
from datetime import datetime

import pytest

from tests.browser.bridge import csv_rows, tap
from tests.device.report.samples import write_season

pytestmark = pytest.mark.browser

AWKWARD = '<img src=x> "投" & O\'Neil'


def test_a_past_season_in_the_calendar_and_as_a_csv(phone, start, tmp_path):
    settings = write_season(tmp_path / "season")  # 88 pitches on 3 July, and more the day after
    daemon = start("Player 1", "--settings", settings, "--mode", "tasks", data=settings.parent)
    phone.open().page.clock.set_system_time(datetime.fromisoformat("2026-07-18T12:00Z"))
    phone.add(daemon.socket_path)
    progress = phone.go("Progress", "Progress")
    phone.shows(progress, "to Jul 18, 2026")

    def week(monday):
        cells = progress.locator(".calendar tr", has_text=monday).locator("td")
        return [" ".join(text.split()) for text in cells.all_inner_texts()]

    friday, saturday, sunday = week("Jun 29")[4:]
    assert (friday, sunday) == ("88! 88P", "rest")
    assert re.fullmatch(r"\d+! \d+P rest", saturday)
    progress.get_by_label("Period").select_option("4 weeks")
    phone.shows(progress, "Jun 22 to")

    files = phone.go("Progress", "Spreadsheets and export")
    files.get_by_label("Day").select_option("2026-07-03")
    rows = csv_rows(phone.download(files, "Save the day's CSV"))
    assert {row["time"][:10] for row in rows} == {"2026-07-03"}
    assert sum(row["kind"] == "throw" for row in rows) == 88


def test_an_export_can_be_cancelled_broken_off_and_then_saved(phone, start):
    daemon = start(AWKWARD, speed=8)
    card, radio = phone.open().add(daemon.socket_path)
    phone.shows(card, "Elbow up at release")
    card.get_by_label("Mode").select_option("Exercises")  # so that no throws crowd the slow link
    phone.shows(card.locator(".task"), "Start any exercise")
    files = phone.go("Progress", "Spreadsheets and export")
    phone.shows(files, "events)")
    saved = []
    phone.page.on("download", saved.append)

    def begin():
        radio.bytes_a_read = 40
        tap(files, "Save the export")
        phone.shows(files, "left. Keep this page open")

    begin()
    tap(files, "Cancel")
    radio.bytes_a_read = 8192
    files.get_by_role("button", name="Save the export").wait_for()
    assert b"cancel\n" in radio.sent
    begin()
    radio.disconnect()
    phone.shows(files.locator(".error"), "out of reach")
    assert saved == []

    radio.bytes_a_read = 8192
    with zipfile.ZipFile(phone.download(files, "Save the export")) as export:
        assert export.testzip() is None
        assert AWKWARD in json.loads(export.read("player.json")).values()

    progress = phone.go("Progress", "Progress")
    phone.shows(progress.locator(".sheet h2"), AWKWARD)
    alone = phone.context.new_page()
    alone.set_content(phone.download(progress, "Share").read_text())
    assert (alone.title(), alone.inner_text("h2")) == (f"{AWKWARD}: progress", AWKWARD)
    assert alone.locator("img").count() == phone.page.locator("img[src=x]").count() == 0


def test_a_player_is_deleted_only_after_a_confirmation(phone, start):
    card, radio = phone.open().add(start("Ana", speed=8).socket_path)
    phone.shows(card, "Elbow up at release")
    phone.add_player("Ben")
    panel = phone.go("Player", "Delete a player")
    panel.get_by_label("Player to delete").select_option("Ana")
    tap(panel, "Delete…")
    tap(phone.dialog, "Cancel")
    assert "Ana" in {row["player"] for row in phone.save_csv()}
    assert b"delete" not in radio.sent

    phone.go("Player")
    tap(panel, "Delete…")
    phone.shows(phone.dialog, "Delete Ana?")
    tap(phone.dialog, "Delete for good")
    phone.shows(panel, "Deleted")
    assert phone.page.get_by_label("Who is wearing it").inner_text() == "Ben"
    phone.go("Today")
    phone.shows(card.locator(".which"), "Throw")
    assert {row["player"] for row in phone.save_csv()} == {"Ben"}


def test_the_owner_limits_a_phone_to_reading_one_player(phone, second_phone, start):
    daemon, parent = start("Ana", speed=5), second_phone
    phone.shows(phone.open().add(daemon.socket_path)[0], "Elbow up at release")
    phone.add_player("Ben")
    card, _ = parent.open().add(daemon.second_socket_path)
    parent.shows(card.locator(".name"), "Ben")
    parent.shows(parent.go("Device", "Wi-Fi"), "Only the owner")
    assert "Phones" not in parent.panels
    parent.go("Player")
    assert parent.panels == ["Player", "How to wear it"]

    phones = phone.go("Device", "Phones")
    phone.shows(phones, "This phone, the owner")
    phones.get_by_label("It may").select_option("Only read Ana")
    parent.go("Today")
    parent.shows(card, "Ana is not wearing the device now")
    parent.shows(card.locator(".which"), "Throw")
    assert {row["player"] for row in parent.save_csv()} == {"Ana"}
    assert card.locator("button:visible, select:visible, input:visible").count() == 0

    parent.shows(parent.go("Train", "Rehab plan"), "No exercises")
    parent.shows(parent.go("Train", "Coaching limits"), "at least 68°")
    assert parent.page.locator("#more :is(button, input, select):visible").count() == 0
    parent.go("Device")
    assert parent.panels == ["This device"]
    parent.shows(parent.go("Progress", "Progress").locator(".sheet h2"), "Ana")
    files = parent.go("Progress", "Spreadsheets and export")
    assert {r["player"] for r in csv_rows(parent.download(files, "Save the day's CSV"))} == {"Ana"}

    tap(phones, "Unpair")
    tap(phone.dialog, "Unpair it")
    phones.get_by_label("It may").wait_for(state="detached")
