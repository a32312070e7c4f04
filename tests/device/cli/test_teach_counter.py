import pytest

from models.synthetic.practice import Practice
from tests.helpers import as_csv


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """This player's serve is what the shipped model calls a throw."""
    folder, practice = tmp_path_factory.mktemp("own"), Practice(3)
    for _ in range(3):
        practice.throw(pace=0.6)
    (folder / "my-serves.csv").write_text(as_csv(practice.record(100)))
    (folder / "index.csv").write_text("file\nmy-serves.csv\n")
    rows = "".join(f"my-serves.csv,{row['t']},serve\n" for row in practice.truth)
    (folder / "truth.csv").write_text(f"file,t,kind\n{rows}")
    return folder


@pytest.mark.parametrize("name", ["my-serves.csv", ""])
def test_it_is_taught_from_named_files_or_a_labelled_folder(armcoach, folder, tmp_path, name):
    taught = armcoach("teach", "--mode", "count", folder / name, "-o", tmp_path / "mine.npz")
    assert "Serve 3: my-serves.csv" in taught.out
    counted = armcoach(
        "analyze", folder / "my-serves.csv", "--mode", "count", "--model", tmp_path / "mine.npz"
    )
    assert "0 throws and 3 serves" in counted.out


@pytest.mark.parametrize(
    ("name", "throws", "cause"),
    [("a.csv", 1, "its name must"), ("throws.csv", 1, "only 1"), ("throws.csv", 0, "no overarm")],
)
def test_too_little_is_refused_by_its_cause(armcoach, tmp_path, name, throws, cause):
    (tmp_path / name).write_text(as_csv((Practice().throw() if throws else Practice()).record(50)))
    result = armcoach("teach", "--mode", "count", tmp_path / name, "-o", tmp_path / "mine.npz")
    assert (result.status, cause in result.err) == (2, True)
    assert not (tmp_path / "mine.npz").exists()
