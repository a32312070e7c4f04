"""The daemon, worn wrongly."""

import json

import pytest

from device.commands import SetArm, SetMode, SetPlayer, StartFitCheck
from device.modes import fit_check, wear
from device.modes.coach import screens as coach_screens
from device.modes.drill import screens as drill_screens
from device.ui import screens
from models import Wearing
from models.synthetic.practice import Practice
from tests.device.daemon.practice.test_recorder import DAEMON_KEYS
from tests.device.daemon.worn import Worn
from tests.device.phone.test_protocol import Handset
from tests.helpers import MISWORN, misworn

SWAPPED, LEFT, ALL_WRONG = Wearing(swapped=True), Wearing("left"), MISWORN[-1]


def after_two_throws(folder, how, settings=""):
    practice = Practice(3, how.arm).throw().throw().rest(22).throw("elbow_too_low").rest(2)
    return Worn(folder, misworn(practice, how), settings).until(practice.truth[1]["t"] + 3)


@pytest.mark.parametrize("mode", ["coach", "count", "rehab"])
@pytest.mark.parametrize(("how", "code"), [(SWAPPED, "sensors_swapped"), (LEFT, "wrong_arm")])
def test_it_is_said_once_and_for_long_enough_to_read(tmp_path, armcoach, mode, how, code):
    worn = Worn(tmp_path, misworn(Practice(3, how.arm).throw().throw().rest(12), how))
    worn.daemon.obey(SetMode(mode))
    text, program = Handset(worn, "since 0"), Handset(worn, "json", "since 0", name="ble/2")
    picture = screens.message("How it is worn", wear.NAMES[code], "Corrected. Carry on", "")
    shown_s = 0.0
    while not worn.parts.hardware.has_ended():
        start_s = worn.clock.now()
        text.listen(start_s + 0.01)
        shown_s += (worn.clock.now() - start_s) * worn.shows(picture)
    program.listen(worn.clock.now() + 1).worn.close()
    said = f"{wear.NAMES[code]}. Corrected."
    assert 1.8 < shown_s < 6.5
    assert text.lines.count(said) == 1
    assert [o["say"]["lines"] for o in program.objects if o["type"] == "wear"] == [[said]]
    assert armcoach("history", "--data-dir", tmp_path).out.count(said) == 1
    armcoach("report", "--data-dir", tmp_path, "-o", tmp_path / "out.html")
    assert f"{wear.NAMES[code].lower()} (1 time)" in (tmp_path / "out.html").read_text()


@pytest.mark.parametrize("command", [SetMode("drill"), StartFitCheck()])
def test_corrections_outlast_a_restart_and_replay(tmp_path, armcoach, command):
    worn = after_two_throws(tmp_path, ALL_WRONG, "recording.enabled = true")
    found, told = worn.daemon.practice.wearing, len(worn.of_type("wear"))
    assert (found.arm, found.swapped, found.upside_down) == ("left", True, {"forearm"})
    worn.daemon.obey(command)
    assert worn.daemon.practice.wearing == found
    live = [e for e in worn.to_the_end().events if e["type"] != "recording"]
    assert "elbow_too_low" in worn.of_type("throw")[-1]["faults"]
    assert len(worn.of_type("wear")) == told
    modes = "coach", worn.daemon.practice.player.mode
    files = zip(sorted((tmp_path / "recordings").iterdir()), modes, strict=True)
    replayed = "".join(armcoach("analyze", f, "--mode", mode, "--json").out for f, mode in files)
    assert list(map(json.loads, replayed.splitlines())) == [
        {key: event[key] for key in event.keys() - DAEMON_KEYS} for event in live
    ]


def test_the_screen_follows_the_arm_in_use_and_only_the_player_saves_it(tmp_path):
    worn = after_two_throws(tmp_path, LEFT).wait(12)
    assert worn.shows(coach_screens.ready("ready", 2, "left", "Player"))
    worn.daemon.obey(SetMode("drill"))
    assert worn.wait(1).shows(drill_screens.pose((), 1, "left"))
    phone = Handset(worn)
    assert "It is worn on the left arm. To save that, type: arm left" in phone.lines
    assert [player.arm for player in worn.journal.players.values()] == ["right"]
    worn.choose("Use left arm")
    assert [player.arm for player in worn.journal.players.values()] == ["left"]
    worn.close()


@pytest.mark.parametrize(
    ("command", "afresh"),
    [(SetArm("right"), True), (SetPlayer("B"), True), (SetArm("left"), False)],
)
def test_another_arm_or_player_starts_with_no_corrections(tmp_path, command, afresh):
    worn = after_two_throws(tmp_path, ALL_WRONG)
    found = worn.daemon.practice.wearing
    worn.daemon.obey(command)
    assert worn.close().daemon.practice.wearing == (Wearing() if afresh else found)


def test_a_lost_sensor_is_named_by_where_it_sits(tmp_path):
    worn = after_two_throws(tmp_path, SWAPPED)
    address = worn.parts.settings.sensors["forearm"].address
    worn.bus.fail(address, 121, worn.clock.now(), worn.clock.now() + 2)
    warning = worn.wait(6).close().warnings()["forearm", "sensor_lost"]
    assert warning["title"] == "Upper arm sensor lost"
    assert f"0x{address:02x}" in warning["text"]
    assert [gap["sensor"] for gap in worn.of_type("gap")] == ["upperarm"]


def test_the_fit_check_sends_nobody_back_to_the_straps(tmp_path):
    motion = misworn(Practice(3).fit_check().rest(3), Wearing(turn_deg={"forearm": 50}))
    worn = Worn(tmp_path, motion, fit_check=True)
    while not worn.of_type("fit_check"):
        worn.step()
    picture = screens.message("Forearm sensor", "Worn too inside", "Corrected. Carry on", "")
    assert worn.wait(1).shows(picture)
    (check,) = worn.close().of_type("fit_check")
    assert fit_check.lines(check, 0)[1:] == ["STEP0: Worn too inside (forearm). Corrected."]
    del check["corrected"]  # as a release that could not correct it stored it
    assert fit_check.lines(check, 0)[1:] == ["STEP0: Worn too inside (forearm). Turn it outward."]
