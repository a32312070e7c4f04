"""Properties of the readers, over seeded mixtures of the ways that files get saved and cut."""

import gzip
import random

import numpy as np
import pytest

from device import read_recording
from device.files import text as text_files
from device.files.labelled import read_folder
from models import InputError
from models.samples import join
from models.synthetic.practice import Practice
from tests.helpers import as_csv

CLEAN = as_csv(Practice(1).hold(1.0, 0.5, elevation=120).record(50))
INDEX = "file,subject,arm,pace\nr.csv,José,left,half\ns.csv,Zoë,right,full\n"
TRUTH = "file,kind,faults,t\nr.csv,throw,inverted_w,1.25\ns.csv,serve,,12.75\nr.csv,throw,,30.50\n"


def read(path, content):
    path.write_bytes(content)
    batch = join(list(read_recording(path)))
    return np.column_stack([batch.t, batch.readings["forearm"], batch.readings["upperarm"]])


def saved_somehow(text, rng):
    header, *rows = [line.split(",") for line in text.splitlines()]
    separator = rng.choice(",;\t")
    if separator != "," and rng.random() < 0.5:
        rows = [[c if "csv" in c else c.replace(".", ",") for c in row] for row in rows]
    for _ in range(rng.randint(0, 2)):
        end = rng.randint(1, len(rows))
        rows[end:end] = rows[rng.randrange(end) : end]
    header = list(map(rng.choice([str, str.upper, str.title]), header))
    order, cell = rng.sample(range(len(header)), len(header)), rng.choice(["{}", " {} ", '"{}"'])
    lines = [separator.join(cell.format(row[i]) for i in order) for row in [header, *rows]]
    for _ in range(rng.randint(0, 3)):
        lines.insert(rng.randrange(len(lines)), rng.choice(["", separator * 3]))
    end = rng.choice(["\n", "\r\n", "\r"])
    text = end.join(rng.choice([[], ["Übung, März"]]) + lines) + rng.choice(["", end])
    content = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]))
    return rng.choice([bytes, gzip.compress])(content)


@pytest.mark.parametrize("seed", range(60))
def test_a_recording_reads_like_the_clean_one(seed, tmp_path, monkeypatch):
    rng, expected = random.Random(seed), read(tmp_path / "r.csv", CLEAN.encode())
    monkeypatch.setattr(text_files, "BLOCK_BYTES", rng.choice([997, 1 << 18]))
    assert np.array_equal(read(tmp_path / "r.csv", saved_somehow(CLEAN, rng)), expected)


@pytest.fixture
def labels(tmp_path):
    def labels(index, truth):
        for name, content in {"index": index, "truth": truth, "r": b"", "s": b""}.items():
            (tmp_path / f"{name}.csv").write_bytes(content)
        return read_folder(tmp_path)

    return labels


@pytest.mark.parametrize("seed", range(60))
def test_index_and_truth_read_like_the_clean_ones(seed, labels):
    rng, expected = random.Random(seed), labels(INDEX.encode(), TRUTH.encode())
    assert labels(saved_somehow(INDEX, rng), saved_somehow(TRUTH, rng)) == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_cut_anywhere_in_the_last_line_misreads_nothing(encoding, tmp_path, caplog):
    expected = read(tmp_path / "r.csv", CLEAN.encode())[:-1]
    for lost in range(5, len(CLEAN.splitlines()[-1])):
        caplog.clear()
        assert np.array_equal(read(tmp_path / "r.csv", CLEAN.encode(encoding)[:-lost]), expected)
        assert "cut short" in caplog.text


@pytest.mark.parametrize("lost", range(2, 18))
def test_a_cut_truth_file_is_never_taken_in_silence(lost, labels, caplog):
    try:
        labels(INDEX.encode(), TRUTH.encode()[:-lost])
        told = caplog.text
    except InputError as error:
        told = str(error)
    assert "truth.csv, line 4" in told


def test_a_clock_that_starts_again_is_not_a_repeated_block(tmp_path):
    other = as_csv(Practice(2).rest(1.0).record(50))
    with pytest.raises(InputError, match="time runs backward"):
        read(tmp_path / "r.csv", (CLEAN + other).encode())


def test_endless_blank_lines_are_refused(tmp_path):
    with pytest.raises(InputError, match="blank lines in a row"):
        read(tmp_path / "r.csv", b"\n" * 1_000_000)


def test_a_file_over_the_limit_is_refused_before_its_first_row(tmp_path, monkeypatch):
    monkeypatch.setattr(text_files, "BLOCK_BYTES", 997)
    monkeypatch.setattr(text_files, "LARGEST_BYTES", len(CLEAN) - 1)
    (tmp_path / "r.csv").write_text(CLEAN)
    with pytest.raises(InputError, match="over the limit"):
        next(read_recording(tmp_path / "r.csv"))
