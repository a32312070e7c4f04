import subprocess
from pathlib import Path

import pytest

LIB = Path(__file__).parents[2] / "systemd/lib"


@pytest.fixture
def installer_step():
    """Calls one of the installer's functions, after `setup` has had its say."""

    def call(*words, setup=""):
        script = f'set -euo pipefail; source "$0/all.sh"; source "$0/power.sh"\n{setup}\n"$@"'
        return subprocess.run(["bash", "-c", script, LIB, *words], capture_output=True, text=True)

    return call
