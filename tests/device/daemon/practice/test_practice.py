"""Changes of mode and profile, and what they must leave alone."""

import shutil
from dataclasses import replace
from types import SimpleNamespace

import pytest

from device import commands
from models import Model
from models.samples import SEGMENTS
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still


def test_the_fit_check_is_no_range_test(tmp_path):
    worn = Worn(tmp_path, Practice(2).rest(1).fit_check().rest(3).record(100), fit_check=True)
    worn.daemon.practice.change_mode("range")
    worn.to_the_end()
    assert [(event["type"], event["status"]) for event in worn.events] == [("fit_check", "ok")]


@pytest.mark.parametrize(("ceiling_deg", "asked"), [(0, True), (70, False), (120, True)])
def test_the_fit_check_leads_nobody_over_their_ceiling(tmp_path, ceiling_deg, asked):
    worn = Worn(tmp_path, still(5), f"player.ceiling_deg = {ceiling_deg}", fit_check=True)
    assert bool(worn.daemon.practice.fit_check) == asked


def test_a_new_ceiling_does_not_end_teaching(tmp_path):
    wearer = Worn(tmp_path, still(5)).daemon.practice
    wearer.teach(("throw", ""))
    wearer.change(ceiling_deg=150)
    assert wearer.teaching


def test_a_mode_from_a_later_release_gives_way_to_coaching(tmp_path):
    worn = Worn(tmp_path, still(5))
    worn.journal.keep(replace(worn.daemon.practice.player, mode="juggling"))
    worn.journal.close()
    worn = Worn(tmp_path, still(60)).until(0.2).choose("Teach my throw").choose("Stop teaching")
    assert worn.daemon.practice.player.mode == "coach"


def test_a_full_card_costs_no_recording_and_its_warning_goes_with_the_mode(tmp_path, monkeypatch):
    old = tmp_path / "recordings/000001_2026-01-01.csv.gz"
    old.parent.mkdir()
    old.write_bytes(b"x" * 1000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=10_000_000))
    worn = Worn(tmp_path, still(20))
    worn.daemon.practice.change_mode("day")
    assert "recorder" in worn.until(2).daemon.health.problems
    assert old.exists()
    worn.daemon.practice.change_mode("coach")
    assert worn.wait(1).daemon.health.problems == {}


def test_a_lost_trunk_sensor_leaves_the_home_screen_in_use(tmp_path):
    worn = Worn(tmp_path, still(30, SEGMENTS), "sensors.trunk.enabled = true")
    worn.parts.buses[3].fail(0x68, 121, 1.0, 99.0)
    assert worn.until(9).words[-3:] == ("right", "Player", "Chest sensor lost")


def test_a_change_of_profile_does_not_break_up_the_arms_histograms(tmp_path):
    worn = Worn(tmp_path, still(8))
    for at_s, command in [
        (2, commands.SetProfile({"height_cm": 152})),
        (4, commands.SetProfile({"weight_kg": 41})),
    ]:
        worn.until(at_s).daemon.obey(command)
    (exposure,) = worn.to_the_end().of_type("exposure")
    assert sum(exposure["elevation"]["seconds"]) == pytest.approx(8, abs=0.6)


def test_the_counters_arrays_are_read_only_once_a_swing_goes_unjudged(tmp_path, monkeypatch):
    read, shipped = [], Model.shipped
    monkeypatch.setattr(Model, "shipped", lambda *args: read.append(args) or shipped(*args))
    worn = Worn(tmp_path, Practice(5).rest(3).throw().throw().record())
    worn.daemon.obey(commands.SetMode("count"))
    worn.until(2)
    assert ("count", "default") not in read
    assert len(worn.to_the_end().of_type("action")) == 2
    assert read.count(("count", "default")) == 1
