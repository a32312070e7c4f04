import json
import random
import zipfile

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from device import read_recording
from models.motion.repair.clipping import at_rail
from models.samples import join
from models.synthetic.practice import Practice
from tests.device.files.importing import exports
from tests.device.files.importing.exports import assert_same

RECORDING = Practice(1).rest(2).hold(1.0, 0.5, elevation=120).hold(1.0, 0.5).record(50)
T = np.arange(len(RECORDING)) / 50
FOREARM, UPPERARM = RECORDING.readings["forearm"], RECORDING.readings["upperarm"]
SECOND = ("--segment", "upperarm")


@pytest.mark.parametrize("shape", exports.SHAPES)
def test_each_logger_gives_back_the_readings(shape, saved, imported, monkeypatch):
    monkeypatch.setattr("device.files.importing.track.BLOCK_ROWS", 64)
    batch, said = imported(saved(shape(T, FOREARM)))
    assert_same(batch.readings["forearm"], FOREARM)
    assert batch.t == pytest.approx(T, abs=1e-5)
    assert "axes left as they are" in said


def test_two_turned_devices_are_judged_like_the_arm_itself(
    practice, saved, imported, armcoach, tmp_path
):
    recording = practice.record()
    phone = recording.readings["upperarm"][:, [1, 0, 2, 4, 3, 5]] * [-1, 1, 1, -1, 1, 1]
    wrist = saved(exports.watch(recording.t, recording.readings["forearm"]), "wrist")
    arm = saved(exports.sensor_logger_ios(recording.t[30:], phone[30:]), "arm")
    batch, said = imported(wrist, arm, *SECOND, "--axes", "x,y,z", "--axes", "y,-x,z")
    assert_same(batch.readings["upperarm"], recording.readings["upperarm"][30:], 0.01, 0.5)
    assert "by the date and time" in said
    events = map(json.loads, armcoach("analyze", tmp_path / "o.csv", "--json").out.splitlines())
    assert [e["faults"] for e in events if e["type"] == "throw"] == [[], ["elbow_not_high_enough"]]


def test_devices_without_dates_are_placed_by_the_offset(saved, imported):
    first = saved(exports.phyphox_ios(T, FOREARM), "a")
    second = saved(exports.phyphox_ios(T[:-50], UPPERARM[50:]), "b")
    assert "assuming that it began with the first" in imported(first, second, *SECOND)[1]
    batch, _ = imported(first, second, *SECOND, "--offset", 1)
    assert_same(batch.readings["upperarm"][:100], UPPERARM[50:150])


def test_a_hanging_arm_sets_the_mounting(saved, imported):
    turned = FOREARM[:, [1, 0, 2, 4, 3, 5]] * [1, -1, 1, 1, -1, 1]
    batch, _ = imported(saved(exports.xio(T, turned)), "--axes", "hang")
    assert batch.readings["forearm"][:50, :3].mean(axis=0) == pytest.approx([1, 0, 0], abs=0.05)
    assert np.corrcoef(batch.readings["forearm"][:, 3:].flat, FOREARM[:, 3:].flat)[0, 1] > 0.95


@pytest.mark.parametrize("slant_deg", [0, 20])
def test_a_hanging_arm_leaves_clipping_in_sight(practice, saved, imported, slant_deg):
    recording = practice.record()
    forearm = recording.readings["forearm"]
    turn = Rotation.from_euler("z", 90 + slant_deg, degrees=True)
    phone = np.hstack([turn.apply(forearm[:, :3]), turn.apply(forearm[:, 3:]).clip(-1000, 1000)])
    batch, _ = imported(saved(exports.xio(recording.t, phone)), "--axes", "hang")
    read = batch.readings["forearm"]
    assert read[:50, :3].mean(axis=0) == pytest.approx([1, 0, 0], abs=0.05)
    was_clipped = (np.abs(phone[:, 3:]) == 1000).any(axis=1)
    assert (
        at_rail(read[:, 3:]).any(axis=1)[was_clipped].tolist() == [True] * was_clipped.sum() != []
    )


def test_a_wrong_gyro_label_is_overruled_by_the_motion(saved, imported):
    batch, said = imported(saved(exports.phyphox_android(T, FOREARM, "deg/s")))
    assert_same(batch.readings["forearm"], FOREARM)
    assert "labelled deg/s, but the motion shows rad/s" in said


@pytest.mark.parametrize("label", ["(°/s)", "[dps]", "\uff08deg/s\uff09"])
def test_a_label_settles_the_unit_of_a_still_gyro(label, saved, imported):
    text = exports.xio(T[:50], FOREARM[:50])["Inertial.csv"].replace("(deg/s)", label)
    assert_same(imported(saved({"a.csv": text}))[0].readings["forearm"], FOREARM[:50])


def test_raw_counts_take_their_ranges_from_flags(saved, run, imported):
    folder = saved(exports.raw_dump(FOREARM, 16, 2000))
    assert "--rate" in run(folder).err
    assert "--accel-range" in run(folder, "--rate", 50, "--accel-range", 8).err.splitlines()[-1]
    batch, _ = imported(folder, "--rate", 50, "--accel-range", 16, "--gyro-range", 2000)
    assert_same(batch.readings["forearm"], FOREARM)


def test_a_polled_two_sensor_dump_loses_its_repeats(saved, imported):
    names = [f"{q}{axis}{n}" for n in "01" for q in ("Ac", "Gy") for axis in "xyz"]
    values = np.repeat(np.column_stack([*exports.si(FOREARM), *exports.si(UPPERARM)]), 10, axis=0)
    t = exports.EPOCH_S + np.arange(len(values)) / 500
    text = exports.table(",".join(["Timestamp", *names]), t, values)
    batch, _ = imported(saved({"two.csv": text}), *SECOND)
    assert_same(batch.readings["upperarm"], UPPERARM)


def test_a_gap_in_one_file_is_not_filled_in(saved, imported):
    files, kept = exports.phyphox_ios(T, FOREARM), (T <= 1) | (T >= 2)
    files["Accelerometer.csv"] = exports.phyphox_ios(T[kept], FOREARM[kept])["Accelerometer.csv"]
    batch, _ = imported(saved(files))
    assert np.array_equal(np.isnan(batch.readings["forearm"][:, 0]), ~kept)


def test_a_slow_logger_is_readable_with_a_warning(saved, imported):
    batch, said = imported(saved(exports.xio(T[::10], FOREARM[::10])))
    assert "5.0 Hz, under the 15 Hz" in said
    assert np.diff(batch.t).max() < 0.07


def without(files, name):
    return {file: text for file, text in files.items() if file != name}


XIO = exports.xio(T, FOREARM)
REFUSED = {
    "there is no gyro": (without(exports.phyphox_ios(T, FOREARM), "Gyroscope.csv"),),
    "gravity removed": (without(exports.sensor_logger_ios(T, FOREARM), "Gravity.csv"),),
    "--accel-sign": (without(exports.sensor_logger_ios(T, FOREARM), "Metadata.csv"),),
    "--gyro-unit": (exports.arduino(T[:50], FOREARM[:50]),),
    "line 2: 3 values under": ({"a.csv": XIO["Inertial.csv"].replace("\n", "\n1,2,3\n", 1)},),
    "found 2 sensor(s)": ({"a.csv": XIO["Inertial.csv"], "b.csv": XIO["Inertial.csv"]},),
    "found 1 sensor(s)": (XIO, *SECOND),
    "no turn of a device": (XIO, "--axes", "y,x,z"),
    "lies flat": (exports.xio(T, FOREARM[:, [1, 2, 0, 4, 5, 3]]), "--axes", "hang"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause_and_writes_nothing(cause, saved, run, tmp_path):
    files, *flags = REFUSED[cause]
    result = run(saved(files), *flags)
    assert result.status == 2
    assert cause in result.err.splitlines()[-1]
    assert not (tmp_path / "o.csv").exists()


def test_a_file_inside_a_named_folder_is_not_overwritten(saved, armcoach):
    folder = saved(XIO)
    result = armcoach("import", folder, "--segment", "forearm", "-o", folder / "Inertial.csv")
    assert "also the input" in result.err
    assert (folder / "Inertial.csv").read_text() == XIO["Inertial.csv"]


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


def test_a_zip_is_read_and_named_in_messages(imported, tmp_path):
    batch, said = imported(zipped(tmp_path / "run.zip", exports.phyphox_android(T, FOREARM)))
    assert_same(batch.readings["forearm"], FOREARM)
    assert "gyro from run.zip/Gyroscope.csv" in said


def test_a_zip_that_unpacks_without_end_is_refused(run, tmp_path):
    result = run(zipped(tmp_path / "big.zip", {"Gyroscope.csv": "0" * 5_000_000}))
    assert result.status == 2
    assert "times its size" in result.err


@pytest.mark.parametrize("seed", range(90))
def test_random_damage_gives_a_readable_recording_or_a_refusal(seed, saved, run, tmp_path):
    rng = random.Random(seed)
    files = {name: text.encode() for name, text in rng.choice(exports.SHAPES)(T, FOREARM).items()}
    if seed % 5 == 0:
        files = {"a.zip": zipped(tmp_path / "a.zip", files).read_bytes()}
    for name in rng.choices(list(files), k=3):
        at = rng.randrange(rng.choice([150, len(files[name]) + 1]))
        junk = rng.choice([rng.randbytes(2), b'"', b"\n", b",", b"", b"e99", b"nan"])
        files[name] = files[name][:at] + junk + files[name][at + rng.choice([0, 3, 9, 99_999]) :]
    result = run(saved(files))
    if result.status == 0:
        assert len(join(list(read_recording(tmp_path / "o.csv")))) > 1
    else:
        assert result.status == 2
        assert "error: " in result.err
