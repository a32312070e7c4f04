"""What a new user gets wrong, and whether they are told what to do next."""

import zipfile

import pytest

from device.settings import default_text
from device.store.plans.plan_file import read_plan
from tests.device.daemon.worn import Worn, still


@pytest.mark.parametrize("command", ["angles", "report"])
def test_an_output_never_replaces_a_recording(armcoach, practice_file, tmp_path, command):
    other = tmp_path / "other.csv"
    other.write_text(text := practice_file.read_text())
    result = armcoach(command, practice_file, "-o", other)
    assert (result.status, other.read_text()) == (2, text)
    assert "other.csv is a recording" in result.err


def test_an_output_replaces_an_earlier_one(armcoach, practice_file, tmp_path):
    runs = [armcoach("angles", practice_file, "-o", tmp_path / "out.csv") for _ in range(2)]
    assert [run.status for run in runs] == [0, 0]


def test_an_import_never_replaces_what_the_device_recorded(armcoach, practice_file, tmp_path):
    own = tmp_path / "own.csv"
    armcoach("record", "--simulate", "--speed", 0, "--seconds", 1, "-o", own)
    result = armcoach("import", practice_file, "--segment", "forearm", "-o", own)
    assert (result.status, "was recorded by the device" in result.err) == (2, True)


def test_one_players_export_never_replaces_anothers(armcoach, tmp_path):
    worn = Worn(tmp_path, still(1))
    worn.daemon.practice.change_player("Second")
    worn.close()
    export = "--data-dir", tmp_path, "--export", tmp_path / "out.zip"
    results = [armcoach("player", name, *export) for name in ("Second", "second", "Player")]
    assert [result.status for result in results] == [0, 0, 2]
    assert "holds Second's data" in results[-1].err


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        (["--model", "mine.toml"], "a taught throw goes with --reference"),
        (["--mode", "count", "--reference", "paper"], "--reference is used only in coach mode"),
        (["--mode", "rehab"], "taken as a right arm"),
    ],
)
def test_analyze_says_what_it_assumed_or_left_unused(armcoach, practice_file, flags, told):
    assert told in armcoach("analyze", practice_file, *flags).err
    assert armcoach("analyze", practice_file, "--arm", "right").err == ""


def test_another_loggers_file_is_sent_to_import(armcoach, tmp_path):
    (tmp_path / "log.csv").write_text("Time (s),Gyroscope X (deg/s)\n0,1\n")
    (tmp_path / "bare.csv").write_text("t,gx,gy\n0,1,2\n")
    with zipfile.ZipFile(tmp_path / "log.zip", "w") as archive:
        archive.write(tmp_path / "log.csv")
    for name in ("log.csv", "bare.csv", "log.zip"):
        assert "use `armcoach import`" in armcoach("analyze", tmp_path / name).err


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ('[models]\ncount = "none.npz"', "models.count: the model"),
        ('[coaching]\nreference = "none.toml"', "coaching.reference: the reference"),
        ('[rehab]\nplan = "none.csv"', "rehab.plan: "),
        ("[display]\naddress = 0x78", "not 0x78; try 0x3c"),
        (default_text() + "buzzer.enabled = true", "set it under [buzzer] instead"),
    ],
    ids=["model", "reference", "plan", "address", "dotted"],
)
def test_a_wrong_setting_is_named_with_its_remedy(armcoach, tmp_path, text, told):
    (tmp_path / "mine.toml").write_text(text)
    result = armcoach("settings", "--check", tmp_path / "mine.toml")
    assert result.status == 2
    assert told in result.err


def test_slips_in_a_plan_are_told(armcoach, tmp_path):
    Worn(tmp_path, still(1)).close()
    plan = tmp_path / "plan.csv"
    plan.write_text("exercise,sets,reps,day,player,notes\npendulum,1,20,mon,Plyer,gently\n")
    err = armcoach("adherence", "--data-dir", tmp_path, "--plan", plan).err
    assert "the column day is ignored; did you mean days?" in err
    assert "Plyer, who has no profile" in err
    assert "notes" not in err


@pytest.mark.parametrize("start", ["2026/06/01", "1 Jun 2026", "01-Jun-2026", '"June 1, 2026"'])
def test_a_plan_takes_any_date_that_reads_only_one_way(tmp_path, start):
    (tmp_path / "plan.csv").write_text(f"exercise,sets,reps,start\npendulum,1,20,{start}\n")
    assert read_plan(tmp_path / "plan.csv")[0].start.isoformat() == "2026-06-01"


def test_a_report_corrects_the_wrong_arm(armcoach, practice_file, tmp_path):
    armcoach("report", practice_file, "--arm", "left", "-o", tmp_path / "out.html")
    assert "Elbow is not high enough" in (tmp_path / "out.html").read_text()
