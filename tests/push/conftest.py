"""The real ntfy server, on this computer."""

import shutil
from contextlib import ExitStack

import pytest

from tests.push.servers import Ntfy


@pytest.fixture
def start_ntfy(tmp_path):
    """Takes the options of `ntfy serve`."""
    if not shutil.which("ntfy"):
        pytest.fail("ntfy is not on PATH. `make test-push` says how to install it.")
    with ExitStack() as stack:

        def start(*options):
            server = Ntfy(tmp_path)
            stack.callback(server.stop)
            server.start(*options)
            return server

        yield start
