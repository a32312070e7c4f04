"""The Train tab, against the real daemon."""

import pytest

from models.synthetic.practice import Practice
from tests.browser.bridge import fill, tap
from tests.helpers import as_csv, beginners_throw

pytestmark = pytest.mark.browser


def test_a_limit_changes_the_verdict_and_a_refusal_is_shown(phone, start):
    daemon = start("Ana", speed=8)
    card, _ = phone.open().add(daemon.socket_path)
    row = phone.go("Train", "Coaching limits").locator("li", has_text="Arm lift, release")
    fill(row, {"Arm lift, release": 300})
    tap(row, "Set")
    phone.shows(row.locator(".error"), "180")
    fill(row, {"Arm lift, release": 30})
    tap(row, "Set")
    phone.shows(row, "Saved")

    def is_low(throw):
        return (
            throw["limits"]["release_elevation"] == 30 and throw["angles"]["release_elevation"] < 60
        )

    assert phone.until(lambda: list(filter(is_low, daemon.throws)))[0]["faults"] == []
    phone.go("Today")
    phone.shows(card.locator("figure.acceleration"), "min 30°")
    phone.go("Train")
    tap(row, "Back to the usual 68°")
    phone.until(lambda: daemon.throws[-1]["limits"]["release_elevation"] == 68)


def test_the_plan_the_height_warning_and_the_drill(phone, start):
    daemon = start("Ana", speed=8)
    card, _ = phone.open().add(daemon.socket_path)
    plan = phone.go("Train", "Rehab plan")
    phone.shows(plan, "No exercises are planned")
    plan.get_by_label("Exercise").select_option("Pendulum")
    for day in ("Tue", "Thu", "Sat", "Sun"):
        plan.get_by_label(day).uncheck()
    tap(plan, "Save to the plan")
    phone.shows(plan, "2 sets of 10, Mon, Wed, Fri")
    tap(plan, "Change Pendulum")
    fill(plan, {"Sets a day": 500})
    tap(plan, "Save to the plan")
    phone.shows(plan.locator(".error"), "Sets takes")
    tap(plan, "Remove Pendulum")
    tap(phone.dialog, "Remove")
    phone.shows(plan, "No exercises are planned")

    ceiling = phone.go("Train", "Arm height warning")
    fill(ceiling, {"Highest lift": 40})
    tap(ceiling, "Save the height")
    phone.until(lambda: [event for event in daemon.events if event.get("limit_deg") == 40])

    drill = phone.go("Train", "Pose drill")
    tap(drill, "Start the drill")
    phone.shows(drill.locator(".task"), "1 Wind-up")
    phone.go("Today")
    phone.shows(card.locator(".task"), "Next pose")
    phone.go("Train")
    tap(drill, "End the drill")
    drill.get_by_role("button", name="Start the drill").wait_for()


def test_a_throw_is_taught_and_forgotten(phone, start):
    phone.open().add(start("Ana", speed=10).socket_path)
    panel = phone.go("Train", "Teach the device")
    tap(panel, "Teach a throw")
    tap(panel, "Stop teaching")
    tap(panel, "Teach a throw")
    phone.shows(panel, "of 5 good throws")
    phone.shows(panel, "Their own throw is in use")
    tap(panel, "Forget the taught throw")
    tap(phone.dialog, "Forget")
    panel.get_by_text("Their own throw is in use").wait_for(state="hidden")


def test_a_limit_that_taught_throws_break_moves_only_once_it_is_confirmed(phone, start, tmp_path):
    path = tmp_path / "low.csv"
    path.write_text(as_csv(Practice(1).throw("elbow_not_high_enough", pace=0.5).record()))
    daemon = start("Ana", speed=10, recording=path)
    phone.open().add(daemon.socket_path)
    panel = phone.go("Train", "Teach the device")
    tap(panel, "Teach a throw")
    phone.shows(panel, "Its limit stays at the usual 68 deg")
    taught = len(daemon.throws)
    assert phone.until(lambda: daemon.throws[taught:])[0]["faults"] == ["elbow_not_high_enough"]
    panel.get_by_role("button", name="Move the limit to").click()
    tap(phone.dialog, "Move it")
    phone.until(lambda: daemon.throws[-1]["limits"]["release_elevation"] < 50)


def test_a_beginner_is_offered_the_drill(phone, start, tmp_path):
    (path := tmp_path / "beginner.csv").write_text(as_csv(beginners_throw()[0]))
    card, _ = phone.open().add(start("Ana", speed=8, recording=path).socket_path)
    phone.shows(card.locator(".verdict"), "Reach way back first")
    tap(card, "Start the drill")
    phone.shows(card.locator(".task"), "Next pose")


def test_the_counter_is_taught_the_swings_of_the_chosen_sport(phone, start):
    phone.open().add(start("Ana", speed=10).socket_path)
    player = phone.go("Player", "Player")
    player.get_by_label("Sport").select_option("Baseball")
    tap(player, "Save")
    phone.shows(player, "Saved")
    panel = phone.go("Train", "Teach the device")
    tap(panel, "Teach the counter")
    phone.shows(panel, "Teaching the counter: now throw")
    phone.shows(panel, "Their own swings are in use")
    tap(panel, "Forget the taught counter")
    tap(phone.dialog, "Forget")
    panel.get_by_text("Their own swings are in use").wait_for(state="hidden")


@pytest.mark.parametrize("typed", [False, True])
def test_an_exercise_is_taught(phone, start, tmp_path, typed):
    path = tmp_path / "sets.csv"
    path.write_text(as_csv(Practice(2).raises(10).rest(6).record()))
    phone.open().add(start("Ana", speed=10, recording=path).socket_path)
    panel = phone.go("Train", "Teach the device")
    listed = panel.get_by_label("Exercise to teach")
    listed.select_option("Another exercise…" if typed else "Forward elevation")
    if typed:
        fill(panel, {"Its name": "forward elevation"})
    tap(panel, "Teach the exercise")
    phone.shows(panel, "Taught: Forward elevation")
