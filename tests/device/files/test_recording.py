import gzip
import random

import numpy as np
import pytest

from device import read_recording
from device.files import text as text_files
from device.files.output import replacing
from models import InputError
from models.samples import join
from models.synthetic.practice import Practice
from tests.helpers import as_csv, changed

RECORDING = Practice(1).hold(1.0, 0.5, elevation=120).hold(1.0, 0.5).record(50)
CLEAN = as_csv(RECORDING)
HEADER, *ROWS = CLEAN.splitlines()


@pytest.fixture
def read(tmp_path):
    def read(content, needed=()):
        path = tmp_path / "r.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        batch = join(list(read_recording(path, needed)))
        return np.column_stack([batch.t, *batch.readings.values()])

    return read


def with_cell(line, column, value):
    rows = [row.split(",") for row in CLEAN.splitlines()]
    rows[line - 1][column] = value
    return "\n".join(map(",".join, rows)) + "\n"


SAVED_AS = {
    "gzip": gzip.compress(CLEAN.encode()),
    "two gzip members": gzip.compress(CLEAN[:999].encode()) + gzip.compress(CLEAN[999:].encode()),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 gzip": gzip.compress(CLEAN.encode("utf-16")),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "code page": f"Übung für José\n\n{CLEAN}".encode("cp1252"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "spaces and capitals": CLEAN.replace(",", " , ").replace("_", " ").upper(),
    "quotes": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "columns reversed": "".join(
        ",".join(row.split(",")[::-1]) + "\n" for row in CLEAN.splitlines()
    ),
    "blank rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "repeated rows": "\n".join([HEADER, *np.repeat(ROWS, 2)]),
    "another column": "".join(f"{row},note\n" for row in CLEAN.splitlines()),
    "a last line cut short": CLEAN + "9.0,0.1,0.",
    "zeros after a power cut": CLEAN + "\0" * 500,
}


@pytest.mark.parametrize("block_bytes", [211, 1 << 18])
@pytest.mark.parametrize("form", SAVED_AS)
def test_files_as_people_save_them_read_like_the_clean_one(read, form, block_bytes, monkeypatch):
    expected = read(CLEAN)
    assert expected.shape == (len(RECORDING), 13)
    monkeypatch.setattr(text_files, "BLOCK_BYTES", block_bytes)
    assert np.array_equal(read(SAVED_AS[form]), expected)


def scaled(factors):
    return as_csv(changed(RECORDING, forearm=RECORDING.readings["forearm"] * np.repeat(factors, 3)))


BAD = {
    "the file is empty": "",
    "header but no samples": HEADER + "\n",
    "found no header": "\n".join(ROWS),
    "no column t ": CLEAN.replace("t,", "when,", 1),
    "no column forearm_gz": CLEAN.replace("forearm_gz", "x"),
    "two columns called t": "".join(f"{row.split(',')[0]},{row}\n" for row in CLEAN.splitlines()),
    "line 7: forearm_ay is 'oops'": with_cell(7, 2, "oops"),
    "line 7: forearm_ay is 'inf'": with_cell(7, 2, "inf"),
    "line 7: forearm_ay is 1e\\+30": with_cell(7, 2, "1e30"),
    "line 9: time runs backward": with_cell(9, 0, "0.01"),
    "line 5: 14 values": with_cell(5, 3, "0,5"),
    "both decimal points": with_cell(5, 4, '"1,500"'),
    "share one time": "\n".join([HEADER] + [row[:3] + row[6:] for row in ROWS]),
    "line 2: .* looks like m/s\\^2": scaled([9.81, 1]),
    "looks like raw counts": scaled([2048, 16.4]),
    "looks like rad/s": scaled([1, np.pi / 180]),
    "gravity included": scaled([0.01, 1]),
    "must be in seconds": "\n".join(
        [HEADER] + [f"{20 * i}{row[6:]}" for i, row in enumerate(ROWS)]
    ),
    "characters long": "x" * 100_000,
    "Excel workbook": b"PK\x03\x04....",
    "gzip data is damaged": SAVED_AS["gzip"][:-8] + bytes(8),
    "times its size": gzip.compress(f"{HEADER}\n".encode() + (b" " * 9999 + b"\n") * 3000),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_input_is_refused_with_its_cause(read, message):
    with pytest.raises(InputError, match=message):
        read(BAD[message])


def test_a_needed_sensor_is_named(read):
    with pytest.raises(InputError, match="no trunk sensor"):
        read(CLEAN, ["trunk"])


@pytest.mark.parametrize("nothing", ["NaN", ""])
def test_a_missing_value_is_a_lost_sample_with_a_warning(read, caplog, nothing):
    values = read(with_cell(7, 2, nothing))
    assert np.argwhere(np.isnan(values)).tolist() == [[5, 2]]
    assert "line 7: forearm values are missing" in caplog.text


def test_a_gzip_cut_short_keeps_all_that_came_before(read, caplog):
    values = read(SAVED_AS["gzip"][:-400])
    assert len(RECORDING) / 2 < len(values) < len(RECORDING)
    assert np.array_equal(values, read(CLEAN)[: len(values)])
    assert "cut short" in caplog.text


@pytest.mark.parametrize("seed", range(150))
def test_random_damage_is_read_in_order_or_refused(read, seed):
    rng = random.Random(seed)
    content = SAVED_AS[rng.choice(list(SAVED_AS))]
    content = bytearray(content if isinstance(content, bytes) else content.encode())
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(rng.choice([200, len(content)]))
        content[at : at + rng.randint(0, 9)] = rng.choice(
            [rng.randbytes(3), b'"', b"\n", b",", b""]
        )
    try:
        outcome = (np.diff(read(bytes(content))[:, 0]) > 0).all()
    except InputError as error:
        outcome = "r.csv" in str(error)
    assert outcome


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("old")

    def fail():
        with replacing(path) as out:
            out.write("new")
            raise InputError("half way")

    with pytest.raises(InputError):
        fail()
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("out.csv", "old")]
