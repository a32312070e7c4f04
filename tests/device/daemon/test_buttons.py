"""What a player can do with the two buttons alone."""

from dataclasses import replace

import pytest

from device.modes import fit_check
from device.modes.coach import screens as coach_screens
from device.ui import screens
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still, without_gpio
from tests.helpers import statuses


def test_the_device_opens_with_the_fit_check_and_then_coaches(tmp_path):
    motion = Practice(3).fit_check().throw().record(turn_deg={"forearm": 18})
    worn = Worn(tmp_path, motion, fit_check=True).until(3.0)
    assert worn.shows(fit_check.pose_screen("bend", 0))
    check, throw = worn.to_the_end().events
    assert check["turn_deg"]["forearm"] == pytest.approx(18, abs=4)
    assert statuses(throw) == ["ok"] * 6


def test_the_fit_check_can_be_redone(tmp_path):
    worn = Worn(tmp_path, Practice(3).rest(2).fit_check().record()).until(0.5)
    (check,) = worn.choose("Fit check").to_the_end().events
    assert check["status"] == "ok"


def test_the_arm_is_changed_and_kept_for_the_next_start(tmp_path):
    motion = Practice(3, "left").rest(4).throw().record()
    first = Worn(tmp_path, motion).until(0.5).choose("Use left arm").to_the_end()
    second = Worn(tmp_path, motion).to_the_end()
    throws = first.events + second.events
    assert [(throw["count"], throw["faults"]) for throw in throws] == [(1, []), (2, [])]


def test_a_player_looks_back_at_throws_even_after_a_restart(tmp_path):
    throws = Worn(tmp_path, Practice(3).throw("inverted_w").throw().record()).to_the_end().events
    worn = Worn(tmp_path, still(30)).until(1)
    for number in (2, 1):
        assert worn.press("next").shows(coach_screens.verdict(throws[number - 1], number))
    assert worn.press("next").shows(coach_screens.ready("ready", 2, "right", "Player"))


def test_five_throws_teach_a_reference_that_then_judges(tmp_path):
    practice = Practice(3).rest(4)
    for _ in range(7):
        practice.throw("elbow_not_high_enough")
    worn = Worn(tmp_path, practice.record()).until(0.5).choose("Teach my throw")
    worn.until(practice.truth[5]["t"] + 1.2).choose("Standard reference").to_the_end()
    assert len(worn.of_type("example")) == 5
    assert (tmp_path / worn.of_type("taught")[0]["reference"]).is_file()
    # Faulty throws move no limit, so the taught reference and the standard one agree.
    assert [throw["faults"] for throw in worn.of_type("throw")] == [["elbow_not_high_enough"]] * 2


def test_a_lost_reference_falls_back_with_a_warning(tmp_path):
    worn = Worn(tmp_path, Practice(3).throw().record())
    worn.daemon.practice.use_reference("references/taught-1.toml")
    assert ("reference", "bad_reference") in worn.to_the_end().warnings()
    assert len(worn.of_type("throw")) == 1


def test_each_player_has_their_own_count(tmp_path):
    practice = Practice(3).throw().rest(6).throw()
    worn = Worn(tmp_path, practice.record())
    worn.daemon.practice.change_player("Zoë")
    worn.until(practice.truth[0]["t"] + 1.5).choose("Change player", "Player").to_the_end()
    assert [(throw["player"], throw["count"]) for throw in worn.events] == [
        ("Zoë", 1),
        ("Player", 1),
    ]


def test_shutting_down_asks_first(tmp_path):
    worn = Worn(tmp_path, still(30)).until(1).choose("Shut down").press("select")
    assert worn.parts.powered
    worn.choose("Shut down", "Shut down now").close()
    assert (worn.parts.powered, worn.daemon.stopping) == (False, True)
    assert worn.shows(screens.message("Shutting down", "Goodbye", "Wait until LED is off"))


def test_a_refused_shutdown_is_told(tmp_path):
    def refuse():
        raise OSError("Access denied")

    def prepare(parts):
        parts.hardware = replace(parts.hardware, power_off=refuse)

    worn = Worn(tmp_path, still(30), prepare=prepare).until(1).choose("Shut down", "Shut down now")
    assert not worn.daemon.stopping
    assert "Access denied" in worn.warnings()["power", "no_shutdown"]["text"]


@pytest.mark.parametrize("leave", [lambda w: w.press("next", long=True), lambda w: w.wait(16)])
def test_the_menu_closes_on_a_long_press_or_by_itself(tmp_path, leave):
    worn = Worn(tmp_path, still(30)).until(2)
    home = worn.words
    assert worn.press("select").words != home
    assert leave(worn).words == home


def test_the_buzzer_tells_good_from_faulty(tmp_path):
    practice = Practice(3).throw().throw("inverted_w").rest(1)
    worn = Worn(tmp_path, practice.record(), "buzzer.enabled = true").to_the_end()
    beeps_t = [t for t, _, level in worn.parts.gpio.changes if level]
    assert [sum(0 < t - row["t"] < 2 for t in beeps_t) for row in practice.truth] == [1, 2]


@pytest.mark.parametrize(("refused_s", "told"), [(2, False), (10, True)])
def test_pins_that_are_refused_at_boot_work_once_they_are_allowed(tmp_path, refused_s, told):
    worn = Worn(tmp_path, still(40), prepare=lambda parts: without_gpio(parts, refused_s))
    worn.until(refused_s + 1.5)
    assert (("gpio", "no_gpio") in worn.warnings()) == told
    assert "gpio" not in worn.daemon.health.problems
    assert not worn.wait(10).choose("Shut down", "Shut down now").parts.powered


def test_an_spi_panel_comes_up_once_its_pins_are_allowed(tmp_path):
    settings = 'display.interface = "spi"'
    worn = Worn(tmp_path, still(30), settings, prepare=lambda parts: without_gpio(parts, 2))
    assert worn.until(1).parts.oled.image.getbbox() is None
    assert worn.until(6).parts.oled.image.getbbox()


def test_a_tap_between_idle_looks_wakes_a_dozing_daemon(tmp_path):
    worn = Worn(tmp_path, still(30)).until(15)
    controls = worn.daemon.controls
    assert worn.daemon.idle.asleep
    worn.parts.gpio.press(worn.parts.settings.button_pins["next"], 0.06)
    for _ in range(10):
        worn.clock.sleep(controls.pause_s)
        controls.poll(worn.clock.now())
    assert not worn.wait(0.3).daemon.idle.asleep
