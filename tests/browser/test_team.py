"""A coach with three devices."""

from datetime import date, timedelta

import pytest

from tests.browser.bridge import fill, tap
from tests.device.daemon.worn import still
from tests.helpers import as_csv

pytestmark = pytest.mark.browser


@pytest.fixture
def device(start, armcoach, tmp_path):
    """One at rest, whose players have typed games: a name, pitches, and days ago."""
    (resting := tmp_path / "still.csv").write_text(as_csv(still(60)))

    def device(*games):
        data = tmp_path / f"data-{len(list(tmp_path.iterdir()))}"
        for name, count, ago in games:
            day = date.today() - timedelta(ago)
            armcoach("pitches", "add", name, count, "--date", day, "--age", 12, "--data-dir", data)
        return start(games[0][0] if games else "", speed=1, recording=resting, data=data)

    return device


def row(phone, name):
    return phone.page.locator(".roster tr").filter(has=phone.page.get_by_text(name, exact=True))


def test_rest_days_follow_a_child_to_every_device(phone, device):
    phone.open()
    for games in ([("Sam", 70, 2)], [("sam", 5, 9), ("Ana", 3, 5)], [("Ben", 10, 4)]):
        phone.shows(phone.add(device(*games).socket_path)[0], games[0][0])
    phone.go("Team")
    tap(phone.page, "One child")
    phone.until(lambda: phone.page.locator(".roster th[scope=row]").count() == 3)
    phone.go("Today")
    phone.shows(phone.page.locator(".card").nth(1), "Today is a rest day")
    phone.go("Team")
    phone.shows(phone.page.locator("#team .level"), ": Ana, Ben")
    fill(phone.page, {"Who is free on": date.today() + timedelta(5)})
    phone.shows(phone.page.locator("#team .level"), ": Ana, Ben, sam")

    phone.page.wait_for_timeout(4000)
    sent = [radio.sent.count(b"put ") for radio in phone.radios]
    phone.radios[1].disconnect()
    phone.page.wait_for_timeout(4000)
    assert [radio.sent.count(b"put ") for radio in phone.radios] == sent  # only what is new


def test_counts_typed_out_of_reach_are_sent_when_it_returns(phone, device):
    daemon = device(("Sam", 5, 6), ("Ana", 5, 6))
    phone.open().add(daemon.socket_path)
    phone.go("Team")
    phone.shows(row(phone, "Sam"), "85")
    phone.page.reload()
    phone.go("Team")
    phone.shows(phone.page.locator("#team"), "The oldest of these figures is from")
    tap(phone.page, "Sam")
    fill(phone.dialog, {"How many": 34})
    for label in ("Enter it", "Pitch", "Pitch", "Pitch", "Undo"):
        tap(phone.dialog, label)
    phone.shows(phone.dialog, "Still to be sent: 2 tapped and 1 correction.")
    tap(phone.dialog, "Done")
    phone.shows(row(phone, "Sam"), "?")

    phone.radios.pop().disconnect()
    card, _ = phone.add(daemon.socket_path)
    phone.shows(row(phone, "Sam"), "36")
    tap(phone.page, "Sam")
    phone.dialog.get_by_label("Correction").select_option("moved")
    fill(phone.dialog, {"How many": 6})
    tap(phone.dialog, "Enter it")
    phone.shows(phone.dialog, "6 throws moved to Ana")
    tap(phone.dialog, "Done")
    phone.shows(row(phone, "Ana"), "6")
    phone.go("Today")
    phone.shows(card, "Rest up to and including")


def test_a_backup_is_saved_and_restored(phone, second_phone, device):
    phone.open().add(device(("Sam", 70, 1), ("Ana", 5, 6)).socket_path)
    path = phone.download(phone.go("Device", "Backup and merge"), "Save a backup")
    second_phone.open().add(device(("Sam", 5, 9)).socket_path)
    panel = second_phone.go("Device", "Backup and merge")
    panel.get_by_label("Merge a backup").set_input_files(path)
    second_phone.shows(panel, "Ana: 0 new events and 1 new count (added).")
    second_phone.go("Team")
    second_phone.shows(second_phone.page.locator("#team"), "70 pitches on")


def test_a_refused_count_is_shown_and_waits_to_be_asked_for(phone, device):
    phone.open().add(device(("Sam", 5, 6), ("Ana", 5, 6)).socket_path)
    phone.go("Team")
    tap(phone.page, "Sam")
    for kind, count, shown in (("moved", 20, "Sam has 0 to move"), ("total", 40, "Total of 40")):
        phone.dialog.get_by_label("Correction").select_option(kind)
        fill(phone.dialog, {"How many": count})
        tap(phone.dialog, "Enter it")
        phone.shows(phone.dialog, shown)
    phone.page.wait_for_timeout(3000)
    assert phone.radios[0].sent.count(b'"moved"') == 1
    tap(phone.dialog, "Try again")
    phone.shows(phone.dialog, "20 throws moved to Ana")
