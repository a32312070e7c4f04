"""What a beginner, a sound thrower and a faulty teacher are told on the device."""

from device.modes.coach import screens
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App, Handset
from tests.helpers import BEGINNER, beginners_throw, person


def test_a_beginner_gets_one_cue_and_is_offered_the_drill(tmp_path):
    recording, release_t = beginners_throw()
    worn = Worn(tmp_path, recording)
    phone = Handset(worn, "since 0").listen(release_t + 3)
    (throw,) = worn.of_type("throw")
    assert (throw["steps"][1]["left_out"], worn.shows(screens.verdict(throw, 1))) == (True, True)
    assert "First: Reach way back first. Try the pose drill, which shows each step." in phone.lines
    assert worn.wait(9).shows(screens.drill_offer())
    assert worn.press("select").press("select").daemon.practice.player.mode == "drill"


def test_steadiness_is_in_the_status_and_the_summary_and_outlasts_a_restart(tmp_path):
    practice = Practice(1)
    for _ in range(5):
        practice.throw(pace=0.5)
    said = []
    for _ in range(2):
        phone = Handset(Worn(tmp_path, practice.rest(2).record()), "json")
        phone.listen(practice.duration_s - 1.5).say("status")
        status = [m for m in phone.objects if m["type"] == "status"][-1]
        phone.say("practice end")
        phone.worn.close()
        summary = [m for m in phone.objects if m["type"] == "summary"][-1]
        said.append(status["practice"]["steadiness"])
        assert set(said[-1]) < set(summary["say"]["lines"])
    assert [line.split(":")[0] for line in said[0]] == ["Arm slot", "Elbow height at release"]
    assert [["usually" in line for line in lines] for lines in said] == [[False] * 2, [True] * 2]


def test_teaching_from_faulty_throws_moves_no_limit_and_says_which_it_would(tmp_path):
    practice = Practice(1)
    for _ in range(6):
        practice.throw("elbow_not_high_enough", pace=0.5)
    worn = Worn(tmp_path, practice.record())
    phone = Handset(worn, "since 0", "teach throw").listen(practice.duration_s - 0.5)
    (taught,), (throw,) = worn.of_type("taught"), worn.of_type("throw")
    ((angle, deg),) = taught["would_move"].items()
    assert (angle, throw["faults"]) == ("release_elevation", ["elbow_not_high_enough"])
    assert f"stays at the usual 68 deg; they would pass at {deg:g}." in "\n".join(phone.lines)


def test_a_limit_that_an_earlier_release_taught_is_not_called_the_usual_one(tmp_path):
    worn = Worn(tmp_path, still(10))
    moved = worn.daemon.practice.standard.reference.with_limits({"release_elevation": 33.0})
    (tmp_path / "old.toml").write_text(moved.to_toml())
    worn.daemon.practice.use_reference("old.toml")
    (reply,) = (m for m in Handset(worn, "json", "limits").objects if m["type"] == "limits")
    (row,) = (row for row in reply["limits"] if row["angle"] == "release_elevation")
    assert (row["deg"], row["default_deg"], row["usual_deg"]) == (33, 33, 68)


def test_a_throw_that_leaves_a_step_out_is_not_taught(tmp_path):
    practice = Practice(4).rest(3).throw("off_pattern", pace=0.6).throw(pace=0.6).rest(2)
    worn = App(Worn(tmp_path, practice.record()), "A", "teach throw").worn.to_the_end()
    told = [e.get("title", "example") for e in worn.events if e["type"] in ("note", "example")]
    assert told == ["Not taken", "example"]


def test_a_counted_throw_is_not_also_called_abandoned(tmp_path):
    beginner = person(2, BEGINNER, only_throws=True)
    worn = Worn(tmp_path, beginner.recording).to_the_end()
    counted = [*worn.of_type("throw"), *worn.of_type("action")]
    assert (len(counted), worn.of_type("interrupted")) == (len(beginner.truth), [])


def test_giving_up_after_the_fourth_pose_is_always_told(tmp_path):
    motion = Practice(3).poses(give_up_after=4).rest(45).record(100)
    worn = App(Worn(tmp_path, motion), "A", "mode drill").worn.to_the_end()
    assert len(worn.of_type("interrupted")) == 1
