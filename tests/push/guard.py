"""Keeps every test's push on this computer. pyproject.toml loads it for the whole suite.

It cannot see into a daemon that runs as a process of its own. A test that turns push on in one
must first give it a server on 127.0.0.1, since the default is a public one.
"""

from urllib.parse import urlsplit

import pytest


@pytest.fixture(autouse=True)
def no_public_push(monkeypatch):
    from device.phone.push import sender

    request = sender.Request

    def checked(address, job):
        if urlsplit(address.server).hostname != "127.0.0.1":
            pytest.fail(f"a test may push only to 127.0.0.1, not to {address.server}")
        return request(address, job)

    monkeypatch.setattr(sender, "Request", checked)
