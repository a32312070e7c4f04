import os

import pytest

from tests.vm.appliance import Appliance
from tests.vm.rig import image
from tests.vm.rig.guest import Guest


@pytest.fixture(scope="session")
def guest(tmp_path_factory):
    """One guest serves every test."""
    suite = os.environ.get("ARMCOACH_SUITE", "bookworm")
    guest = Guest(image.prepare(suite), tmp_path_factory.mktemp("guest"))
    guest.boot()
    yield guest
    guest.unplug()


@pytest.fixture(scope="session")
def shared_appliance(guest):
    return Appliance(guest)


@pytest.fixture
def journal(guest):
    """pytest shows what it prints only when the test has failed."""
    since = guest.run("date +%s")
    yield
    print(guest.run(f"journalctl --since @{since} --lines 60 --output short-monotonic"))


@pytest.fixture
def appliance(shared_appliance, journal):
    """Installed and running with no parts attached, whatever the last test left."""
    shared_appliance.ensure_installed()
    shared_appliance.reset()
    return shared_appliance
