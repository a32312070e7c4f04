import json

import pytest

from device import commands
from device.ui.notices import NOTICE_S
from drivers import display
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.helpers import coach


@pytest.mark.parametrize(("pace", "rest_s"), [(1.0, 14), (0.15, 14), (1.0, 150)])
def test_the_screen_dims_at_rest_and_the_next_throw_is_judged_as_ever(tmp_path, pace, rest_s):
    practice = Practice(3).rest(rest_s)
    rested_t = practice.duration_s
    motion = practice.throw("elbow_not_high_enough", pace=pace).rest(2).record()
    worn = Worn(tmp_path, motion).until(rested_t - 0.5)
    assert (worn.daemon.idle.asleep, worn.parts.oled.contrast) == (True, display.DIM)
    worn.until(practice.duration_s - 1)
    assert worn.parts.oled.contrast == display.BRIGHT
    (throw,) = (event for event in worn.to_the_end().events if event["type"] != "step")
    (awake,) = coach(motion)
    assert throw["faults"] == awake["faults"] == ["elbow_not_high_enough"]
    assert throw["angles"]["release_elevation"] == pytest.approx(
        awake["angles"]["release_elevation"], abs=4
    )


def test_a_press_brightens_it(tmp_path):
    worn = Worn(tmp_path, still(30)).until(15)
    assert worn.press("select").parts.oled.contrast == display.BRIGHT


def test_a_recording_keeps_every_sample_of_the_rest(tmp_path, armcoach):
    Worn(tmp_path, still(30), "recording.enabled = true").to_the_end()
    (path,) = (tmp_path / "recordings").iterdir()
    assert armcoach("analyze", path).err == ""


def test_bench_reports_each_stage(armcoach):
    result = json.loads(armcoach("bench", "--json").out)
    shares = result["percent_of_a_core"]
    assert {"drivers", "orientation", "coach and counter", "history", "screen"} <= shares[
        "throwing"
    ].keys()
    assert "orientation" not in shares["resting"]
    assert 0.5 < result["verdict_wait_s"] <= 1.0  # of signal, so the same on any computer


@pytest.mark.parametrize("rested_s", [12.0, 12.3, 12.6, 12.9])
def test_a_notice_that_comes_at_rest_stays_its_whole_time(tmp_path, rested_s):
    worn = Worn(tmp_path, still(20)).until(rested_s)
    assert worn.daemon.idle.asleep
    worn.daemon.obey(commands.OpenPairing(classic=False))
    shown_s = worn.clock.now()
    while "Bluetooth is off" in worn.wait(0.05).words:
        assert worn.clock.now() < shown_s + NOTICE_S + 1.5
    assert worn.clock.now() >= shown_s + NOTICE_S - 0.1
    worn.close()
