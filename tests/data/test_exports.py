"""Real exports of other loggers."""

import numpy as np
import pytest

from device import read_recording
from models.samples import join

pytestmark = pytest.mark.data

# The flags that each needs, and something that the import must say.
CONVERTED = {
    "metawear": ([], "in deg/s"),
    "mpu6050_adafruit_ble": (["--segment", "upperarm"], "rows that repeat"),
    "mpu6050_raw_serial": (["--rate", 50], "the chip's default"),
    "mpu6050_tockn_serial": (["--rate", 50], "in deg/s"),
    "phyphox_android_degs": ([], "the motion shows rad/s"),
    "phyphox_custom_zip": ([], "under the 15 Hz"),
    "phyphox_ios_comma": ([], "in rad/s"),
    "phyphox_ios_semicolon": ([], "are they one recording?"),
    "sensorlogger_android": ([], "TotalAcceleration.csv"),
    "sensorlogger_watch": ([], "sign flipped"),
    "shimmer_consensys": ([], "in m/s^2"),
    "xio_fusion": ([], "in deg/s"),
}
REFUSED = {
    "movella_dot_freeacc_no_gyro": "there is no gyro",
    "xsens_dot_freeacc_no_gyro": "there is no gyro",
    "witmotion_sdk_ragged": "line 2: 11 values under a header of 14",
}


@pytest.mark.parametrize("name", CONVERTED)
def test_an_export_becomes_a_recording_that_can_be_counted(name, data, armcoach, tmp_path):
    (flags, said), out = CONVERTED[name], tmp_path / "out.csv"
    result = armcoach("import", data / "exports" / name, "--segment", "forearm", *flags, "-o", out)
    assert result.status == 0
    assert said in result.err
    readings = join(list(read_recording(out))).readings["forearm"]
    assert 0.8 < np.nanmedian(np.linalg.norm(readings[:, :3], axis=1)) < 2
    assert armcoach("analyze", out, "--mode", "count").status == 0


@pytest.mark.parametrize("name", REFUSED)
def test_an_unusable_export_is_refused_with_the_reason(name, data, armcoach, tmp_path):
    out = tmp_path / "out.csv"
    result = armcoach("import", data / "exports" / name, "--segment", "forearm", "-o", out)
    assert result.status == 2
    assert REFUSED[name] in result.err


LAYOUTS = [
    *("noraxon_limbs.csv", "trigno.csv", "awinda.txt", "movesense.json", "edge_impulse.json"),
    *("physics_toolbox.csv", "sensorlog_watch.csv", "witmotion_two_devices.txt", "witmotion.txt"),
    *("witmotion_zh.txt", "dot_wrap.csv", "ngimu", "xdk_mdeg.csv"),
]


@pytest.mark.parametrize("name", LAYOUTS)
def test_one_swing_reads_the_same_in_every_layout(name, data, armcoach, tmp_path):
    out = tmp_path / "out.csv"
    result = armcoach("import", data / "export_cases" / name, "--segment", "forearm", "-o", out)
    assert result.status == 0, result.err
    batch = join(list(read_recording(out)))
    readings = batch.readings["forearm"]
    assert (batch.t[-1], readings[0, 0]) == pytest.approx((7.98, 1), abs=0.06)
    assert np.abs(readings[:, 3:]).max() == pytest.approx(170, abs=2)


def test_little_motion_and_no_label_brings_a_question(data, armcoach, tmp_path):
    path = data / "export_cases/actigraph_slow.csv"
    result = armcoach("import", path, "--segment", "forearm", "-o", tmp_path / "out.csv")
    assert (result.status, "--gyro-unit" in result.err) == (2, True)
