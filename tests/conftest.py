import tempfile
from typing import NamedTuple

import pytest
from hypothesis import settings
from hypothesis.configuration import set_hypothesis_home_dir

from device.cli import main
from models.synthetic.practice import Practice
from tests.helpers import as_csv

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=50)
settings.load_profile("seeded")


def pytest_configure(config):
    """Hypothesis keeps caches even with no database. They stay out of the tree."""
    folder = tempfile.TemporaryDirectory()
    config.add_cleanup(folder.cleanup)
    set_hypothesis_home_dir(folder.name)


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def own_files(tmp_path, monkeypatch):
    """No test may touch an installed device's history or settings."""
    monkeypatch.setenv("STATE_DIRECTORY", str(tmp_path / "state"))
    monkeypatch.setattr("device.settings.SYSTEM_PATH", tmp_path / "absent.toml")


@pytest.fixture(autouse=True)
def short_farewell(monkeypatch):
    """A phone that a test has stopped reading would hold up each shutdown for seconds."""
    monkeypatch.setattr("device.phone.phones.FAREWELL_S", 0.1)


@pytest.fixture
def armcoach(capsys):
    """Runs the command line in this process."""

    def run(*args):
        try:
            status = main([str(arg) for arg in args])
        except SystemExit as stop:
            status = stop.code
        return Result(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def practice():
    """A good throw, a faulty one and an abandoned one."""
    return Practice(seed=3).throw().throw("elbow_not_high_enough").abandon()


@pytest.fixture(scope="session")
def practice_text(practice):
    return as_csv(practice.record())


@pytest.fixture
def practice_file(tmp_path, practice_text):
    path = tmp_path / "practice.csv"
    path.write_text(practice_text)
    return path
