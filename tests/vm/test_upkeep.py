"""The real installer: what it leaves, a second run, upgrades and removal."""

import pytest

from tests.vm.appliance import BOOT_CONFIG, CHECKOUT, INSTALL, SETTINGS, STATE
from tests.vm.rig import radio
from tests.vm.rig.image import RIG

pytestmark = pytest.mark.vm
SYSTEM = "/boot /etc /opt /usr/local /var/lib/dpkg"
MIGRATES_AND_DIES = f"""
import sqlite3
sqlite3.connect("{STATE}/history.db").executescript("DELETE FROM events; PRAGMA user_version = 99")
raise RuntimeError("broken")
"""


def listing(guest, folders):
    return set(guest.run(f"find {folders} -printf '%p %i %m %U %C@\\n'").splitlines())


@pytest.fixture
def history(appliance):
    """Stored events, with throws among them."""
    events = appliance.history()
    if not any(event["type"] == "throw" for event in events):
        events += appliance.practise()
        appliance.reset()
    assert any(event["type"] == "throw" for event in events)
    return events


def test_numpy_and_pillow_come_from_apt_and_pip_adds_only_pure_python(guest, appliance):
    by_pip = guest.run("cd /opt/armcoach/current/lib/*/site-packages; ls -d *.dist-info")
    assert [name.split("-")[0] for name in by_pip.split()] == [
        "anyascii",
        "armcoach",
        "font_roboto",
    ]
    assert guest.run("find /opt/armcoach -name '*.so'") == ""
    where = "import importlib.util as u; print(*(u.find_spec(n).origin for n in ['numpy', 'PIL']))"
    owners = guest.run(f'dpkg --search $(/opt/armcoach/current/bin/python -c "{where}")')
    assert [line.split(":")[0] for line in owners.splitlines()] == ["python3-numpy", "python3-pil"]


def test_it_fetches_what_is_missing_and_turns_on_i2c(guest, appliance):
    assert "python3-sdnotify" in guest.run("grep Commandline /var/log/apt/history.log | tail -1")
    assert "dtparam=i2c_arm_baudrate=400000" in guest.run(f"cat {BOOT_CONFIG}")


def test_a_second_run_changes_nothing(guest, appliance):
    appliance.check_out()
    files, process = listing(guest, SYSTEM), appliance.show("InvocationID")
    assert "Nothing to change" in appliance.install()
    assert listing(guest, SYSTEM) == files
    assert appliance.show("InvocationID") == process


def test_it_unblocks_bluetooth_without_a_restart(guest, appliance):
    appliance.check_out()
    process = appliance.show("InvocationID")
    with radio.controllers(guest, 1):
        guest.run("rfkill block bluetooth")
        assert "Unblocking Bluetooth" in appliance.install()
        assert guest.run("rfkill --noheadings --output SOFT list bluetooth") == "unblocked"
    assert appliance.show("InvocationID") == process


def test_an_upgrade_that_does_not_start_is_undone(guest, appliance, history):
    appliance.check_out()
    unit = guest.run("cat /etc/systemd/system/armcoach.service")
    releases = guest.run("ls /opt/armcoach/releases; readlink /opt/armcoach/current")
    guest.write("/root/run.py", MIGRATES_AND_DIES)
    guest.run(
        f"cd '{CHECKOUT}'; cp /root/run.py device/cli/commands/run.py;"
        "echo '# newer' >> systemd/armcoach.service"
    )
    result = guest.attempt(INSTALL, timeout=600)
    assert result.status == 1
    assert "The previous version is running again" in result.err
    assert appliance.show("SubState") == "running"
    assert guest.run("cat /etc/systemd/system/armcoach.service") == unit
    assert guest.run("ls /opt/armcoach/releases; readlink /opt/armcoach/current") == releases
    assert appliance.history()[: len(history)] == history
    assert guest.run(f"stat -c %U {STATE}/history.failed-upgrade-1.db") == "armcoach"
    assert guest.run(f"find {STATE} ! -user armcoach") == ""


def test_an_offline_upgrade_keeps_settings_history_and_low_power_mode(guest, appliance, history):
    appliance.check_out()
    guest.run("systemctl enable --now armcoach-power")  # as --low-power leaves it
    settings = guest.run(f"echo '# mine' >> {SETTINGS}; cat {SETTINGS}")
    guest.run(f"sed -i 's/^version = .*/version = \"99.0\"/' '{CHECKOUT}/pyproject.toml'")
    checkout = listing(guest, f"'{CHECKOUT}'")
    guest.run(f"PIP_FIND_LINKS=/nowhere {INSTALL}", timeout=600)

    assert guest.run("armcoach --version") == "armcoach 99.0"
    (release,) = guest.run("ls /opt/armcoach/releases").split()
    assert release in guest.run(f"ps -ww -o args= -p {appliance.show('MainPID')}")
    assert guest.run(f"cat {SETTINGS}") == settings
    assert appliance.history()[: len(history)] == history
    assert listing(guest, f"'{CHECKOUT}'") == checkout
    assert guest.run("systemctl is-active armcoach-power") == "active"
    assert "enable_tvout=0" in guest.run(f"cat {BOOT_CONFIG}")


def test_uninstalling_keeps_the_data_until_it_is_purged(guest, appliance):
    def leftovers():
        places = f"{SYSTEM} /var/lib -name '*armcoach*' -prune -print"
        return set(guest.run(f"find {places}").split())

    guest.run("systemctl enable --now armcoach-power")
    appliance.install("--uninstall")
    assert guest.attempt("systemctl is-active armcoach-power").out.strip() == "inactive"
    assert appliance.show("LoadState") == "not-found"
    assert guest.attempt("pgrep --uid armcoach").status == 1
    assert leftovers() == {"/etc/armcoach", STATE}
    assert guest.run(f"stat -c %U {SETTINGS} {STATE}/history.db").split() == ["root", "armcoach"]
    original = (RIG / f"overlay{BOOT_CONFIG}").read_text()
    assert guest.attempt(f"cat {BOOT_CONFIG}").out == original

    appliance.install("--uninstall --purge")
    assert leftovers() == set()
    assert guest.attempt("id armcoach").status == 1
