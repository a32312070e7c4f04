"""An import knows, or asks. It does not guess."""

import json
import zipfile

import numpy as np
import pytest

from models.samples import GRAVITY_M_S2
from tests.device.files.importing.exports import table

T = np.arange(0, 8, 0.02)
AXES = ["ax", "ay", "az", "gx", "gy", "gz"]


def swing(size_deg):
    noise = np.random.default_rng(size_deg).normal(0, [0.002] * 3 + [0.1] * 3, (len(T), 6))
    angle = np.radians(size_deg) * np.sin(np.pi * np.maximum(T - 1.5, 0) / 2) ** 2
    rate_dps = np.degrees(np.gradient(angle, T))
    return (
        np.column_stack([np.cos(angle), -np.sin(angle), *np.zeros((3, len(T))), rate_dps]) + noise
    )


SWUNG, STILL = swing(90), swing(0)
ROWS = SWUNG.round(4).tolist()


def xyz(values):
    return dict(zip("xyz", values, strict=True))


def assert_swung(batch):
    assert batch.t[-1] == pytest.approx(T[-1], abs=0.01)
    assert np.abs(batch.readings["forearm"] - SWUNG).max() < 0.5


@pytest.mark.parametrize("gyro", ["Gyroscope {}", "gyro1_{}"])
@pytest.mark.parametrize("clock", ["time", "seconds_elapsed"])
def test_a_columns_name_does_not_settle_a_unit(saved, run, gyro, clock):
    accel = gyro.replace("Gyroscope", "Accelerometer").replace("gyro", "acc")
    header = ",".join([clock, *(name.format(a) for name in (accel, gyro) for a in "xyz")])
    result = run(saved({"a.csv": table(header, T, STILL[:, :3] * GRAVITY_M_S2, STILL[:, 3:])}))
    assert (result.status, "give --gyro-unit" in result.err) == (2, True)


def limbs(*names):
    kinds = (("Accel", "g"), ("Gyro", "deg/s"))
    cells = (f'"{n.format(f"{k} {a}")},{unit}"' for n in names for k, unit in kinds for a in "XYZ")
    return {"a.csv": table(",".join(['"Time,s"', *cells]), T, STILL, SWUNG)}


@pytest.mark.parametrize(
    "names",
    [("Upper arm {} RT", "Forearm {} RT"), ("Trunk {}", "Wrist {}"), ("Hand {}", "Lower arm {}")],
)
def test_the_sensor_whose_name_fits_is_taken(saved, imported, names):
    assert_swung(imported(saved(limbs(*names)))[0])


@pytest.mark.parametrize(
    "names", [("Forearm {} LT", "Forearm {} RT"), ("IMU1 {}", "IMU2 {}"), ("Chest {}", "Thigh {}")]
)
def test_it_asks_where_no_one_name_fits(saved, run, names):
    result = run(saved(limbs(*names)))
    assert (result.status, "--sensor" in result.err) == (2, True)


@pytest.mark.parametrize(
    "preamble",
    [
        "// Update Rate: 50.0Hz\n// Filter cutoff frequency: 5 Hz",
        "Sampling frequency (Hz),50",
        "interval: 20 ms",
    ],
)
def test_a_rate_above_the_header_is_used(saved, imported, preamble):
    assert_swung(imported(saved({"a.csv": table(f"{preamble}\n{','.join(AXES)}", SWUNG)}))[0])


def test_a_counter_shows_the_samples_that_were_lost(saved, imported):
    kept = np.r_[0:200, 205 : len(T)]
    header = f"Update Rate: 50Hz\nPacketCounter,{','.join(AXES)}"
    text = table(header, (65_400 + kept) % 65_536, SWUNG[kept]).replace(".000000,", ",")
    assert imported(saved({"a.csv": text}))[0].t == pytest.approx(T[kept])


@pytest.mark.parametrize("every", [1, 4])
def test_a_rate_in_a_heading_is_that_channels_own(saved, imported, every):
    header = ",".join(["EMG (200Hz)", *(f"{k} {a} (50Hz)" for k in ("ACC", "GYRO") for a in "XYZ")])
    lines = [",,,,,"] * (4 * len(ROWS))
    lines[: every * len(ROWS) : every] = (",".join(map(str, row)) for row in ROWS)
    text = "\n".join([header, *(f"0.01,{line}" for line in lines), ""])
    assert_swung(imported(saved({"a.csv": text}))[0])


def test_two_stated_rates_are_no_answer(saved, run):
    text = table(f"rate: 50 Hz\nfrequency: 100 Hz\n{','.join(AXES)}", SWUNG)
    assert "--rate" in run(saved({"a.csv": text})).err


SAMPLES = [{"t": 20 * n, "acc": xyz(row[:3]), "gyro": xyz(row[3:])} for n, row in enumerate(ROWS)]
FOURS = [(20 * n, ROWS[n : n + 4]) for n in range(0, len(ROWS), 4)]
DOCUMENTS = {
    "table": {"data": {"interval_ms": 20, "sensors": [{"name": n} for n in AXES], "values": ROWS}},
    "headed": [["time", *AXES], *([t, *row] for t, row in zip(T.tolist(), ROWS, strict=True))],
    "columns": {"sample_rate": 50} | dict(zip(AXES, SWUNG.T.tolist(), strict=True)),
    "samples": {"meta": {"notes": ["a", "b"]}, "samples": SAMPLES},
    "vectors": [{"ms": 20 * n, "accel": r[:3], "gyro": r[3:]} for n, r in enumerate(ROWS)],
    "packets": [
        {
            "imu6": {
                "timestamp": ms,
                "acc": [xyz(r[:3]) for r in rows],
                "gyro": [xyz(r[3:]) for r in rows],
            }
        }
        for ms, rows in FOURS
    ],
    "packets in turn": [
        {"time_ms": ms, name: [row[part] for row in rows]}
        for ms, rows in FOURS
        for name, part in (("acc", slice(3)), ("gyro", slice(3, 6)))
    ],
    "limbs": {"chest": [s | {"gyro": xyz([0, 0, 0])} for s in SAMPLES], "wrist": SAMPLES},
}


@pytest.mark.parametrize("shape", DOCUMENTS)
def test_json_is_read_by_its_shape(saved, imported, shape):
    assert_swung(imported(saved({"a.json": json.dumps(DOCUMENTS[shape])}) / "a.json")[0])


def test_json_with_a_sample_on_each_line(saved, imported):
    assert_swung(imported(saved({"a.jsonl": "\n".join(map(json.dumps, SAMPLES))}))[0])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(SAMPLES)[:-40], "cannot be read as JSON"),
        ("[" * 100_000, "nested too deeply"),
        ('{"steps": [1, 2, 3, 4]}', "found no samples"),
        (f"[{'0,' * (9 << 20)}0]", "over 16 MB"),
    ],
    ids=["cut", "deep", "other", "huge"],
)
def test_other_json_is_refused_with_its_cause(saved, run, text, cause):
    result = run(saved({"a.json": text}) / "a.json")
    assert (result.status, cause in result.err) == (2, True)


def test_a_zip_of_repeated_rows_is_refused_unread(run, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", table(f"t,{','.join(AXES)}", T[:20], SWUNG[:20]) * 10_000)
    assert "100 times its size" in run(tmp_path / "a.zip").err
