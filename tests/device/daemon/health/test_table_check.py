"""The table check through the real drivers, the screen and a phone."""

import json

import numpy as np
import pytest

from device.daemon.welcome import MARK
from device.files.calibration import FILE_NAME, read_calibration
from device.ui import screens
from device.ui.qr import qr_rows
from models import Batch
from models.synthetic.practice import Practice
from models.synthetic.table import RATE_HZ, rolled
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App

HALF_GYRO = np.array([1.02, 0.98, 1, 0.5, 0.5, 0.5])


def on_the_table(first="forearm", second="upperarm"):
    """One pod and then the other. The forearm's gyro is at half its scale."""
    one, two, wait = rolled(1), rolled(2), 20 * RATE_HZ
    rows = {
        first: np.pad(one, ((wait, len(two) + RATE_HZ), (0, 0)), "edge"),
        second: np.pad(two, ((wait + len(one), RATE_HZ), (0, 0)), "edge"),
    }
    rows["forearm"] = rows["forearm"] * HALF_GYRO
    return Batch(np.arange(len(rows[first])) / RATE_HZ, dict(sorted(rows.items())))


def test_a_gyro_at_half_its_scale_is_found_and_then_coaches_truly(tmp_path, armcoach):
    worn = Worn(tmp_path, on_the_table(), 'player.name = "Zelda"').until(2)
    worn.choose("Table check")
    app = App(worn, "A")
    assert worn.until(19).words[:2] == ("Forearm pod", "Arrow up")
    assert app.listen(20).status["table_check"]["done"] == 1
    worn.to_the_end()
    assert [event["title"] for event in worn.events] == ["It measures truly"] * 2
    assert "read 0.5 times the truth" in worn.events[0]["text"]
    worn.close()
    found = read_calibration(tmp_path)["forearm"].correction
    assert found.gain == pytest.approx(1 / HALF_GYRO, rel=0.005)

    true = Practice(1).rest(3).throw().rest(3).record()
    half = Batch(true.t, {**true.readings, "forearm": true.readings["forearm"] * HALF_GYRO})
    (mended,) = Worn(tmp_path, half).to_the_end().of_type("throw")
    (sound,) = Worn(tmp_path / "sound", true).to_the_end().of_type("throw")
    for angle in ("cocking_flexion", "cocking_elevation"):
        assert mended["angles"][angle] == pytest.approx(sound["angles"][angle], abs=3)


def test_pods_that_are_swapped_are_named_and_nothing_is_stored(tmp_path):
    worn = Worn(tmp_path, on_the_table("upperarm", "forearm")).until(2).choose("Table check")
    (note,) = worn.until(55).events
    assert "upper arm sensor moved instead" in note["text"]
    assert not (tmp_path / FILE_NAME).exists()


def test_a_damaged_file_is_reported_and_not_used(tmp_path):
    (tmp_path / FILE_NAME).write_text('{"format": 1, "sensors": {"forearm": {"gain": [0]}}}')
    worn = Worn(tmp_path, still(9)).until(3)
    assert "do the table check again" in worn.daemon.state().problems["calibration"].advice
    assert worn.daemon.table_check.calibration == {}


def test_the_report_holds_the_parts_and_nobody(tmp_path, armcoach):
    folder = tmp_path / "zelda"
    worn = Worn(folder, still(20), 'player.name = "Zelda"').until(2)
    live = App(worn, "A").ask("doctor report", "build_report")["report"]
    worn.close()
    armcoach("doctor", "--simulate", "--data-dir", folder, "--report", tmp_path / "report.json")
    for report in (live, json.loads((tmp_path / "report.json").read_text())):
        assert "zelda" not in json.dumps(report).lower()
        found = {each["part"]: each for each in report["findings"]}
        assert "Hz measured" in found["Forearm sensor"]["text"]
        assert found["Forearm scale"]["status"] == "warning"


def test_a_new_card_asks_to_be_paired_and_shows_the_page(tmp_path):
    (tmp_path / MARK).touch()
    address = "https://someone.github.io/armcoach/"
    worn = Worn(tmp_path, still(20), f'bluetooth.page = "{address}"')
    worn.daemon.radio.name = "armcoach-1A2B"
    screen = screens.page_code(address, "armcoach-1A2B")
    assert worn.until(2).shows(screen)
    drawn = ~np.asarray(screen)[3:61:2, 3:61:2]
    assert ["".join(map(str, row)) for row in drawn.astype(int)] == list(qr_rows(address, "l"))
    worn.daemon.radio.close_window()  # as when its time is up
    assert worn.wait(1).daemon.radio.window_is_open
    worn.press("next").wait(2)
    assert (worn.daemon.radio.window_is_open, (tmp_path / MARK).exists()) == (False, False)


def test_a_broken_board_fails_the_doctor_from_then_on(tmp_path, armcoach):
    motion = on_the_table()
    motion.readings["forearm"][:, 5] = 0
    Worn(tmp_path, motion).until(2).choose("Table check").to_the_end()
    result = armcoach("doctor", "--simulate", "--data-dir", tmp_path)
    assert result.status == 1
    assert "FAILED  Forearm scale: Its gyro does not read on every axis" in result.out
