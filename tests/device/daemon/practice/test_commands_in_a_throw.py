"""No command may harm what is under way."""

import pytest

from device import commands
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn
from tests.device.phone.handset import Handset

PRACTICE = Practice(2).throw().throw("elbow_not_high_enough").throw().rest(2)
MOTION = PRACTICE.record()


def swings(worn):
    return [e for e in worn.to_the_end().events if e["type"] in ("throw", "action")]


@pytest.mark.parametrize("after_s", [-0.4, 0.0, 0.06, 0.3])
def test_a_new_limit_or_weight_leaves_each_verdict_as_it_was(tmp_path, after_s):
    worn = Worn(tmp_path, MOTION)
    for number, row in enumerate(PRACTICE.truth):
        worn.until(row["t"] + after_s)
        worn.daemon.obey(commands.SetLimit("finish_elevation", 70 + number))
        worn.daemon.obey(commands.SetProfile({"weight_kg": 40 + number}))
    throws = swings(worn)
    assert [throw.get("faults") for throw in throws] == [row["faults"] for row in PRACTICE.truth]
    assert [throw["limits"]["finish_elevation"] for throw in throws] == [70, 71, 72]


@pytest.mark.parametrize("command", ["mode count", "mode coach", "player Other", "teach throw"])
@pytest.mark.parametrize("after_s", [0.0, 0.2])
def test_a_command_that_starts_afresh_waits_for_the_verdict(tmp_path, command, after_s):
    worn = Worn(tmp_path, MOTION)
    phone = Handset(worn, "json").listen(PRACTICE.truth[1]["t"] + after_s)
    phone.say(command)
    phone.listen(PRACTICE.truth[2]["t"] - 2)
    told = [e for e in swings(worn) if e["t"] < PRACTICE.truth[2]["t"] - 2]
    assert [event.get("faults") for event in told] == [[], ["elbow_not_high_enough"]]


def test_a_new_limit_keeps_a_drills_attempt(tmp_path):
    practice = Practice(1).poses().rest(2)
    worn = Worn(tmp_path, practice.record())
    worn.daemon.obey(commands.SetMode("drill"))
    worn.until(practice.truth[0]["step3_t"] + 0.5).daemon.obey(
        commands.SetLimit("finish_elevation", 70)
    )
    assert [step["step"] for step in worn.to_the_end().of_type("step")] == [1, 2, 3, 4, 5, 6]
    assert len(worn.of_type("throw")) == 1


def test_a_new_weight_keeps_a_lessons_throws(tmp_path):
    worn = Worn(tmp_path, MOTION)
    worn.daemon.obey(commands.StartTeaching())
    worn.until(PRACTICE.truth[1]["t"] + 1.5).daemon.obey(commands.SetProfile({"weight_kg": 41}))
    assert worn.to_the_end().daemon.practice.teaching.done == 3
