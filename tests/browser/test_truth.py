"""The page shows what holds now, to whoever may see it, and the gravest thing first."""

import pytest

from tests.browser.bridge import fill, tap
from tests.browser.test_page import scripted, stamp, status  # noqa: F401

pytestmark = pytest.mark.browser


@pytest.fixture
def two_phones(phone, second_phone, start):
    """The owner's and another, on a device that Ana has thrown with and Ben now wears."""
    daemon = start("Ana", speed=6)
    phone.shows(phone.open().add(daemon.socket_path)[0], "Elbow up at release")
    phone.add_player("Ben")
    second_phone.shows(second_phone.open().add(daemon.second_socket_path)[0], "Ben")
    return phone, second_phone


def anas_sheet(phone):
    panel = phone.go("Progress", "Progress")
    panel.get_by_label("Whose progress").select_option("Ana")
    phone.shows(panel.locator(".sheet h2"), "Ana")
    return panel


def test_a_limited_phone_keeps_nothing_of_the_others(two_phones):
    owner, parent = two_phones
    anas_sheet(parent)
    owner.go("Device", "Phones").get_by_label("It may").select_option("Only read Ben")
    parent.shows(parent.page.locator(".sheet h2"), "Ben")
    parent.radios[0].in_reach = False
    parent.shows(parent.page.locator("#more"), "Not connected")
    assert "Ana" not in parent.page.content()


def test_a_deleted_player_leaves_nothing_on_any_phone(two_phones):
    owner, parent = two_phones
    owner.go("Device", "Phones").get_by_label("It may").select_option("Only read Ana")
    parent.shows(parent.go("Progress", "Progress").locator(".sheet h2"), "Ana")
    anas_sheet(owner)
    assert any("Ana" in shown["title"] for shown in owner.tray)
    panel = owner.go("Player", "Delete a player")
    panel.get_by_label("Player to delete").select_option("Ana")
    tap(panel, "Delete…")
    tap(owner.dialog, "Delete for good")
    parent.shows(parent.page.locator(".card"), "has been deleted")
    owner.shows(owner.go("Device", "Phones"), "its player was deleted")
    for phone in two_phones:
        phone.go("Today")
        phone.until(lambda phone=phone: "Ana" not in str(phone.tray))
        assert "Ana" not in phone.page.content()


def test_a_sheet_is_its_players_and_follows_their_throws(two_phones):
    phone, _ = two_phones
    panel = phone.go("Progress", "Progress")
    phone.shows(panel, "judged throw")
    before = panel.locator(".sheet").inner_text()
    phone.until(lambda: panel.locator(".sheet").inner_text() != before)
    with phone.page.expect_download() as download:
        tap(panel, "Share")
    assert download.value.suggested_filename.startswith("armcoach-Ben-progress")
    phone.radios[0].in_reach = False
    phone.shows(phone.page.locator("#more"), "Not connected")
    panel.get_by_label("Whose progress").select_option("Ana")
    phone.shows(panel, "when the device is in reach")
    assert panel.locator(".sheet, button:visible").count() == 0


def test_an_open_panel_follows_another_phone_and_its_form_starts_from_the_plan(two_phones):
    plan, seen = (phone.go("Train", "Rehab plan") for phone in two_phones)
    two_phones[1].shows(seen, "No exercises")
    plan.get_by_label("Exercise").select_option("Pendulum")
    fill(plan, {"Sets a day": 3, "Reps a set": 15})
    tap(plan, "Save to the plan")
    two_phones[1].shows(seen, "3 sets of 15")
    seen.get_by_label("Exercise").select_option("Pendulum")
    assert (seen.get_by_label("Reps a set").input_value(), "For Ben" in seen.inner_text()) == (
        "15",
        True,
    )


def test_a_refused_or_overtaken_form_changes_nothing(phone, second_phone, start):
    daemon = start(None, "--mode", "tasks", speed=1)
    card, _ = phone.open().add(daemon.socket_path)
    other, _ = second_phone.open().add(daemon.second_socket_path)
    fill(second_phone.dialog, {"Name": "Ben", "Age": 111})
    fill(
        phone.dialog,
        {"Name": "Ana", "Age": 23, "Height (feet)": 4, "and inches": 9.5, "Weight (pounds)": 85.5},
    )
    tap(phone.dialog, "Next")
    tap(phone.dialog, "Done")
    second_phone.until(lambda: other.locator(".name").inner_text() == "Ana")
    for refusal in ("Another phone has set Ana up", "Age takes"):
        tap(second_phone.dialog, "Next")
        second_phone.shows(second_phone.dialog, refusal)
    card.get_by_label("Mode").select_option("Count only")
    phone.shows(card, "No limit applies at this age")
    panel = phone.go("Player", "Player")
    shown = [
        panel.get_by_label(label).input_value()
        for label in ("Name", "and inches", "Weight (pounds)")
    ]
    assert (shown, panel.get_by_label("Who is wearing it").inner_text()) == (
        ["Ana", "9.5", "85.5"],
        "Ana",
    )


def warning(seq, title, topic, rank):
    say = {"topic": topic, "rank": rank}
    return {"type": "workload", "seq": seq, "title": title, "text": "Mind.", "say": say, **stamp()}


def test_a_limit_outranks_drift_and_the_tray_follows_the_device(phone, scripted):  # noqa: F811
    card, _, send = scripted
    low = {"part": "battery", "title": "Battery is low", "text": "Charge it."}
    send(**status(players=["Player 1"], problems=[low]))
    send(**warning(1, "Pitch limit reached", "limit", 1))
    send(**warning(2, "Elbow height is lower", "drift", 8))
    phone.until(lambda: len(phone.tray) == 2)
    assert phone.raised == ["Player 1: Battery is low", "Player 1: Pitch limit reached"]
    over = {"title": "Over the pitch limit", "text": "86 of 85", "topic": "limit"}
    send(**status(players=["Player 1"], alerts=[over]))
    phone.until(
        lambda: phone.tray == [{"title": "Player 1: Over the pitch limit", "body": "86 of 85"}]
    )
    phone.shows(card.locator(".warnings"), "86 of 85")


def test_losing_the_second_device_is_shown_on_top_and_notified(phone, start):
    phone.open().add(start("Ana", "--mode", "tasks", speed=1).socket_path)
    card, radio = phone.add(start("Ben", "--mode", "tasks", speed=1).socket_path)
    phone.shows(card, "Ben")
    radio.in_reach = False
    phone.shows(phone.page.locator("#lost"), "Ben")
    phone.until(lambda: "Ben: Out of reach" in phone.raised)
    radio.in_reach = True
    phone.until(lambda: phone.tray == [])


def test_a_planned_exercise_that_is_typed_again_keeps_its_prescription(phone, start):
    phone.open().add(start("Ana", "--mode", "tasks", speed=1).socket_path)
    panel = phone.go("Train", "Rehab plan")
    panel.get_by_label("Exercise", exact=True).select_option("pendulum")
    fill(panel, {"Never above": 60})
    tap(panel, "Save to the plan")
    phone.shows(panel, "never above 60")
    panel.get_by_label("Exercise", exact=True).select_option("+")
    fill(panel, {"Its name": "Pendulum"})
    tap(panel, "Save to the plan")
    phone.shows(panel, "in the plan already")
    assert "never above 60" in panel.inner_text()


def test_a_step_that_is_saved_twice_is_one_step(phone, start):
    phone.open().add(start("Ana", "--mode", "tasks", speed=1).socket_path)
    panel = phone.go("Train", "Return to throwing")
    tap(panel, "The youth example")
    phone.shows(panel, "Step 8:")
    panel.get_by_label("Which step").select_option("2")
    for throws in (11, 12):
        fill(panel, {"Throws a set": throws})
        tap(panel, "Save the step")
        phone.shows(panel.locator("li").nth(1), f"of {throws} at")
    assert panel.locator("li").count() == 8


def test_the_team_fits_the_screen_in_large_text(phone, start):
    card, _ = phone.open().add(start("Christopher", "--mode", "tasks", speed=1).socket_path)
    phone.shows(card, "Christopher")
    phone.page.evaluate("document.documentElement.style.fontSize = '200%'")
    phone.go("Team")
    phone.shows(phone.page.locator(".roster"), "Christopher")
    assert phone.page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_form_is_filled_in_before_anything_can_be_typed_in_it(phone, start):
    phone.open().add(start("Ana", "--mode", "tasks", speed=1).socket_path)
    phone.go("Train")
    panel = phone.page.locator(".panel.ceiling:visible")
    panel.evaluate(
        "p => { p.querySelector('summary').click(); p.querySelector('input').value = 40 }"
    )
    phone.shows(panel, "For Ana")
    assert panel.get_by_label("Highest lift").input_value() == "40"
