import gzip
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from device.cli.terminal import Terminal
from device.modes.coach import screens as coach_screens
from models.motion import rotation
from models.synthetic.practice import Practice
from tests.helpers import as_csv


def test_analyze_tells_the_player_each_step(armcoach, practice_file):
    status, out, err = armcoach("analyze", practice_file)
    assert (status, err) == (0, "")
    assert re.search(
        r"STEP4: Elbow is not high enough \(\d+ deg, limit 68\)\. Elbow up at release", out
    )
    assert out.count(": OK") == 11
    assert "Throw abandoned" in out
    assert "2 throws, 1 with all six steps fine" in out


def test_analyze_json_is_one_event_a_line(armcoach, practice_file):
    events = [
        json.loads(line) for line in armcoach("analyze", practice_file, "--json").out.splitlines()
    ]
    assert [event["type"] for event in events] == ["throw", "throw", "step", "step", "interrupted"]
    assert events[1].keys() >= {"t", "steps", "faults", "angles", "clipped"}
    assert events[1]["steps"][0].items() >= {"step": 1, "name": "wind_up", "status": "ok"}.items()


def test_the_wrong_arm_is_corrected(armcoach, practice_file):
    assert "Elbow is not high enough" in armcoach("analyze", practice_file, "--arm", "left").out


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["analyze", "nowhere.csv"], "nowhere.csv: No such file"),
        (["analyze", "."], "Is a directory"),
        (["analyze", "practice.csv", "--reference", "x"], "not a file, nor one of default, paper"),
        (
            ["analyze", "practice.csv", "--reference", "practice.csv"],
            "practice.csv: not valid TOML",
        ),
        (["angles", "practice.csv", "-o", "practice.csv"], "is a recording"),
        (["angles", "practice.csv", "-o", "no/out.csv"], "does not exist"),
        (["teach", "practice.csv", "-o", "mine.toml"], "found 2 whole throws"),
        (["teach", "practice.csv", "-o", "practice.csv"], "exists"),
        (["evaluate", "."], "has no index.csv"),
    ],
)
def test_bad_input_exits_2_with_one_message(armcoach, practice_file, monkeypatch, args, message):
    monkeypatch.chdir(practice_file.parent)
    status, _, err = armcoach(*args)
    assert (status, err.count("\n")) == (2, 1)
    assert message in err
    assert os.listdir() == ["practice.csv"]


@pytest.mark.parametrize("arm", ["right", "left"])
def test_angles_gives_a_row_for_each_row(armcoach, tmp_path, arm):
    practice = (
        Practice(1, arm).hold(1.0, 1.0, elevation=90, flexion=70).hold(1.0, 1.0, elevation=150)
    )
    recording = practice.record(100)
    (tmp_path / "in.csv").write_text(as_csv(recording))
    assert (
        armcoach("angles", tmp_path / "in.csv", "-o", tmp_path / "out.csv.gz", "--arm", arm).status
        == 0
    )
    out = np.genfromtxt(
        gzip.decompress((tmp_path / "out.csv.gz").read_bytes()).splitlines(),
        delimiter=",",
        names=True,
    )
    assert out["t"] == pytest.approx(recording.t)
    assert out["upperarm_elevation"][[320, -1]] == pytest.approx([90, 150], abs=4)
    assert out["elbow_flexion"][[320, -1]] == pytest.approx([70, 10], abs=6)
    q = np.array([out[f"forearm_q{part}"][320] for part in "wxyz"])
    assert rotation.rotate(q, recording.readings["forearm"][320, :3]) == pytest.approx(
        [0, 0, 1], abs=0.05
    )


def test_teach_writes_a_reference_that_analyze_uses(armcoach, tmp_path):
    recording, reference = tmp_path / "good.csv", tmp_path / "mine.toml"
    recording.write_text(
        as_csv(Practice(1).throw("forearm_flyout").throw("forearm_flyout").record())
    )
    for flags, fine in [([], 0), (["--move-limits", "--force"], 2)]:
        status, out, err = armcoach("teach", recording, recording, "-o", reference, *flags)
        assert (status, "from 4 throws" in out, "limit on cocking_flexion" in err) == (
            0,
            True,
            True,
        )
        told = armcoach("analyze", recording, "--reference", reference).out
        assert f"{fine} with all six steps fine" in told


def test_evaluate_scores_a_labelled_folder(armcoach, practice, practice_file):
    folder, (good, faulty, abandoned) = practice_file.parent, practice.truth
    (folder / "index.csv").write_text("file,arm,pace\npractice.csv,right,full\n")
    (folder / "truth.csv").write_text(
        "File;T;Kind;Faults;release_elevation\n"
        f"practice.csv;{good['t']};throw;;{good['release_elevation']}\n"
        f"practice.csv;{faulty['t']};throw;inverted_w;\n"
        f"practice.csv;{abandoned['t']};aborted;;\n"
    )
    score = json.loads(armcoach("evaluate", folder, "--json").out)["coach"]
    assert (score["judged"]["full"]["right"], score["abandoned_noticed"]) == (1, 1)
    assert 0 < score["angle_error_deg"]["all"] < 6
    assert "judged elbow_not_high_enough, but was inverted_w" in armcoach("evaluate", folder).out


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
def test_the_demo_works_in_a_pipe(encoding):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    root = Path(__file__).parents[3]
    out = subprocess.check_output(
        [sys.executable, "-m", "device", "demo"], env=environment, cwd=root
    ).decode()
    for words in ("STEP0: OK", "STEP4: Elbow is not high enough", "Throw abandoned", "Throw 6"):
        assert words in out
    assert out.index("S3: Elbow is too low") < out.index("S3: OK") < out.index("Throw 1")
    assert "\x1b" not in out
    assert ("⣿" in out) == (encoding == "utf-8")


def test_the_demo_makes_an_animation(armcoach, tmp_path):
    armcoach("demo", "--gif", tmp_path / "demo.gif")
    with Image.open(tmp_path / "demo.gif") as animation:
        assert animation.n_frames > 10


@pytest.mark.parametrize("columns", [80, 120])
def test_a_terminal_is_redrawn_in_place_and_never_wraps(monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    out = io.StringIO()
    out.isatty = lambda: True
    terminal = Terminal(out)
    terminal.show(coach_screens.ready("ready", 0, "right"), ["word " * 40])
    rows = out.getvalue().count("\n")
    assert max(len(row.removesuffix("\x1b[K")) for row in out.getvalue().split("\n")) < columns
    terminal.show(coach_screens.ready("ready", 1, "right"), [])
    assert f"\x1b[{rows}F" in out.getvalue()
