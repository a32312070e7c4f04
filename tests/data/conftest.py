import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data():
    """The labelled recordings, which are not ours to ship (docs/figures.md)."""
    folder = Path(os.environ.get("ARMCOACH_DATA", ""))
    if not (folder / "pitches").is_dir():
        pytest.skip("no labelled recordings; name their folder with `make test-data DATA=...`")
    return folder
