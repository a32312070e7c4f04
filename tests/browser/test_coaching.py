"""The page against the real daemon."""

import re

import pytest

from models import Wearing
from models.synthetic.practice import Practice
from tests.browser.bridge import csv_rows, tap
from tests.helpers import as_csv, misworn, without

pytestmark = pytest.mark.browser

# One read, so that the next throw cannot land between two of its parts.
READ_CARD = """card => Object.fromEntries(
    ["verdict", "steps", "angles", "recurring"].map(
        part => [part, card.querySelector("." + part).innerText.replace(/\\s+/g, " ")]))"""


def card_saying(phone, card, cue, part="verdict"):
    return phone.until(lambda: cue in (seen := card.evaluate(READ_CARD))[part] and seen)


def test_a_verdict_is_shown_notified_and_spoken(phone, start):
    daemon = start("Player 1")
    card, radio = phone.open().add(daemon.socket_path)
    phone.page.get_by_label("Speak the cue").check()

    assert card_saying(phone, card, "Good throw")["steps"].count("✓ OK") == 6
    seen = card_saying(phone, card, "Elbow up at release")
    number = int(re.search(r"Throw (\d+)", seen["verdict"])[1])
    angle = phone.until(lambda: daemon.throws[number - 1 :])[0]["angles"]["release_elevation"]
    assert "4 Release ✕ Fault" in seen["steps"]
    assert abs(int(re.search(r"release ✕ (\d+)° ± \d+ min 68°", seen["angles"])[1]) - angle) <= 0.5
    assert re.fullmatch(
        r"Elbow is not high enough \d+ of \d+",
        card_saying(phone, card, "of", "recurring")["recurring"],
    )

    notification = phone.until(lambda: phone.tray)[0]
    assert notification["title"] == "Player 1: Elbow up at release"
    assert "Elbow is not high enough" in notification["body"]
    assert "Elbow up at release" in phone.page.evaluate("spoken")
    assert re.match(rb"json\ndate \S+[+-]\d\d:30\nsince today\n", radio.sent)


@pytest.mark.parametrize("mode", ["coach", "drill"])
def test_steps_fill_in_as_they_are_reached(phone, start, tmp_path, mode):
    path = tmp_path / "poses.csv"
    path.write_text(as_csv(Practice(1).rest(2).poses("elbow_too_low").rest(2).record()))
    daemon = start("Player 1", "--mode", mode, speed=2, recording=path)
    card, _ = phone.open().add(daemon.socket_path)

    seen = card_saying(phone, card, "S3: Elbow is too low")
    assert "Throw under way Elbow up behind you" in seen["verdict"]
    assert [seen["steps"].count(sign) for sign in ("✓", "✕", "…")] == [2, 1, 3]
    assert "…" not in card_saying(phone, card, "Walk-through (not counted)")["steps"]
    assert card.locator(".throws").inner_text() == "0"
    assert "step" not in {row["type"] for row in phone.save_csv()}


def test_the_wear_and_a_step_that_was_not_judged_are_explained(phone, start, tmp_path):
    practice = Practice(3, "left").rest(8).throw().throw().rest(60)
    release_t, path = practice.truth[1]["t"], tmp_path / "worn.csv"
    motion = misworn(practice, Wearing("left", swapped=True))
    path.write_text(as_csv(without(motion, release_t + 0.1, release_t + 0.5, "forearm")))
    card, _ = phone.open().add(start("Player 1", recording=path).socket_path)

    assert "? Check the sensors" in card_saying(phone, card, "Samples were lost")["verdict"]
    said = "Sensors are swapped. Corrected. Worn on the other arm. Corrected."
    assert card.locator(".wear").inner_text() == said
    assert card.locator(".about").inner_text() == "left arm (set to right)"
    first = next(row for row in phone.save_csv() if row["type"] == "throw")
    assert 2 < float(first["release_elevation_uncertainty"]) < 15


def test_the_pages_spreadsheet_is_the_devices(phone, start):
    daemon = start("Al;=1+1")
    phone.open().add(daemon.socket_path)
    ours = phone.until(lambda: len(rows := phone.save_csv()) > 2 and rows)
    files = phone.go("Progress", "Spreadsheets and export")
    theirs = csv_rows(phone.download(files, "Save the day's CSV"))
    assert ours[0]["player"] == "Al;'=1+1"
    assert as_numbers(ours) == as_numbers(theirs[: len(ours)])


def as_numbers(rows):
    """JavaScript writes 52.0 as 52."""
    return [{key: cell.removesuffix(".0") for key, cell in row.items()} for row in rows]


def test_the_focus_stays_up_and_a_tap_ends_the_practice(phone, start):
    daemon = start("Player 1")
    card, _ = phone.open().add(daemon.socket_path)
    phone.shows(card.locator(".focus"), "Focus: Elbow up at release")
    assert "towel" in card.locator(".drill").inner_text()
    card.get_by_role("button", name="End practice").click()
    (summary,) = phone.until(lambda: [e for e in daemon.events if e["type"] == "summary"])
    assert summary["ended"] == "asked"


def test_two_devices_at_once(phone, start):
    daemons = [start("Player 1"), start("Player 2")]
    phone.open()
    first, _ = (phone.add(daemon.socket_path)[0] for daemon in daemons)
    phone.until(
        lambda: (
            {"Player 1: Elbow up at release", "Player 2: Elbow up at release"} <= {*phone.raised}
        )
    )
    assert phone.page.locator(".name").all_inner_texts() == ["Player 1", "Player 2"]
    assert {row["player"] for row in phone.save_csv()} == {"Player 1", "Player 2"}

    phone.go("Device")
    phone.page.get_by_role("combobox", name="Device").select_option(label="Player 2")
    tap(phone.go("Device", "This device"), "Remove from this page")
    phone.go("Today")
    count = int(first.locator(".throws").inner_text())
    phone.until(lambda: int(first.locator(".throws").inner_text()) > count)
    assert phone.page.locator(".name").all_inner_texts() == ["Player 1"]


def test_a_reconnect_loses_nothing_repeats_nothing_and_notifies_once(phone, start):
    daemon = start("Player 1", speed=8)
    card, radio = phone.open().add(daemon.socket_path)
    phone.until(lambda: phone.raised)

    def wait_for_throws(count):
        target = len(daemon.throws) + count
        phone.until(lambda: len(daemon.throws) >= target)

    radio.fading = True  # the daemon takes these throws as delivered
    wait_for_throws(3)
    radio.in_reach = radio.fading = False
    phone.shows(card, "Out of reach")
    before = len(phone.raised)
    wait_for_throws(3)
    radio.in_reach = True
    phone.until(lambda: len(phone.raised) > before + 1)

    summary, *later = phone.raised[before:]
    missed = int(re.fullmatch(r"Player 1: (\d+) faulty throws while out of reach", summary)[1])
    assert missed >= 3
    assert set(later) == {"Player 1: Elbow up at release"}
    assert re.search(rb"since \d+\n", radio.sent)
    rows = phone.save_csv()
    stored = phone.until(lambda: len(daemon.events) >= len(rows) and daemon.events)
    assert len(rows) > 6
    assert [int(row["seq"]) for row in rows] == [event["seq"] for event in stored[: len(rows)]]


def test_a_frozen_page_says_so_and_then_tells_what_it_missed_as_one(phone, start):
    """Playwright keeps every page visible and so unfrozen, which leaves only the events to give."""
    daemon = start("Player 1", speed=8)
    _, radio = phone.open().add(daemon.socket_path)
    phone.page.evaluate("window.requestAnimationFrame = () => 0")  # a hidden page gets no frames
    phone.until(lambda: phone.raised)

    def is_paused():
        return "armcoach is paused" in [each["title"] for each in phone.tray]

    radio.socket_path = radio.socket_path.with_name("absent")  # a frozen page cannot reconnect
    phone.page.evaluate("document.dispatchEvent(new Event('freeze'))")
    phone.until(is_paused)
    target = len(daemon.throws) + 4
    phone.until(lambda: len(daemon.throws) >= target)
    radio.socket_path = daemon.socket_path
    phone.page.evaluate("document.dispatchEvent(new Event('resume'))")

    def since_paused():
        titles = phone.raised[phone.raised.index("armcoach is paused") + 1 :]
        return [title for title in titles if title != "Player 1: Out of reach"]

    after = phone.until(since_paused)
    assert re.fullmatch(r"Player 1: \d+ faulty throws while out of reach", after[0])
    phone.until(lambda: not is_paused())


def test_a_new_history_is_followed_from_its_start(phone, start):
    old, new = start("Player 1"), start("Player 2")
    card, radio = phone.open().add(old.socket_path)
    phone.until(lambda: phone.raised)
    radio.socket_path = new.socket_path
    radio.disconnect()
    phone.until(lambda: "Player 2: Elbow up at release" in phone.raised)

    rows = phone.save_csv()
    numbers = [int(row["seq"]) for row in rows if row["player"] == "Player 2"]
    assert numbers == list(range(1, len(numbers) + 1))
    assert rows[0]["player"] == "Player 1"
    assert card.locator(".name").inner_text() == "Player 2"


def test_odd_names_stay_text(phone, start):
    # The last is long enough for packets to split its letters, both ways.
    names = {"<b>x</b>": "<b>x</b>", "=1+1": "'=1+1", 'a",b;@c': "a\",b;'@c", "投" * 40: "投" * 40}
    first, *others = names
    card, _ = phone.open().add(start(first, speed=8).socket_path)
    for name in names:
        if name in others:
            phone.add_player(name)
            phone.go("Today")
        phone.until(lambda name=name: card.locator(".name").inner_text() == name)
        phone.shows(card.locator(".which"), "Throw")
        assert phone.page.locator(".name *, option *").count() == 0
    assert phone.page.evaluate("document.documentElement.scrollWidth") == 360
    assert {row["player"] for row in phone.save_csv()} == set(names.values())
