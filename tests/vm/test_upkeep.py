"""The real installer: what it leaves, a second run, upgrades and removal."""

import pytest

from device import __version__
from tests.vm.appliance import BOOT_CONFIG, CHECKOUT, INSTALL, SETTINGS, STATE, UNIT
from tests.vm.rig import radio
from tests.vm.rig.image import RIG

pytestmark = pytest.mark.vm
SYSTEM = "/boot /etc /usr/lib/armcoach /var/lib/dpkg"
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


def test_the_package_holds_all_of_it_and_the_rest_is_debians(guest, appliance):
    assert guest.run("dpkg-query -W -f '${db:Status-Status}' armcoach") == "installed"
    assert guest.run("find /opt /usr/local -iname '*armcoach*' -o -name '*.dist-info'") == ""
    assert guest.run("ls /usr/share/armcoach/device/cli/__pycache__")


@pytest.mark.slow
def test_a_command_that_root_ran_leaves_the_data_to_the_daemon(guest, appliance, history):
    guest.run("systemctl stop armcoach; cd /root; armcoach player --backup b.zip")
    guest.run(f"cd /root; mv {STATE} kept; mkdir -m 700 {STATE}; armcoach merge b.zip")
    try:
        assert guest.run(f"find {STATE} ! -user armcoach -o -perm /077") == ""
        assert len(appliance.history()) >= 6
    finally:
        guest.run(f"rm -r {STATE}; mv /root/kept {STATE}")


def test_it_fetches_what_is_missing_and_turns_on_i2c(guest, appliance):
    assert "python3-sdnotify" in guest.run("grep Commandline /var/log/apt/history.log | tail -1")
    assert "dtparam=i2c_arm_baudrate=400000" in guest.run(f"cat {BOOT_CONFIG}")


def test_a_second_run_changes_nothing(guest, appliance):
    appliance.check_out()
    files, process = listing(guest, SYSTEM), appliance.show("InvocationID")
    assert "Nothing to change" in appliance.install()
    assert listing(guest, SYSTEM) == files
    assert appliance.show("InvocationID") == process


@pytest.mark.slow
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
    unit = guest.run(f"cat {UNIT}")
    guest.write("/root/run.py", MIGRATES_AND_DIES)
    guest.run(
        f"cd '{CHECKOUT}'; cp /root/run.py device/cli/commands/run.py;"
        "echo '# newer' >> systemd/armcoach.service"
    )
    result = guest.attempt(INSTALL, timeout=600)
    assert result.status != 0
    assert "The previous version is running again" in result.err
    assert appliance.show("SubState") == "running"
    assert guest.run(f"cat {UNIT}") == unit
    assert guest.run("dpkg-query -W -f '${db:Status-Status}' armcoach") == "installed"
    assert appliance.history()[: len(history)] == history
    assert guest.run(f"stat -c %U {STATE}/history.failed-upgrade-1.db") == "armcoach"
    assert guest.run(f"find {STATE} ! -user armcoach") == ""


@pytest.mark.slow
def test_an_offline_upgrade_keeps_settings_history_and_low_power_mode(guest, appliance, history):
    appliance.check_out()
    guest.run("systemctl enable --now armcoach-power")  # as --low-power leaves it
    settings = guest.run(f"echo '# mine' >> {SETTINGS}; cat {SETTINGS}")
    appliance.set_version("99.0")
    checkout = listing(guest, f"'{CHECKOUT}'")
    process = appliance.show("InvocationID")
    assert "from apt" not in appliance.install()

    assert guest.run("armcoach --version") == "armcoach 99.0"
    assert appliance.show("InvocationID") != process
    assert guest.run(f"cat {SETTINGS}") == settings
    assert appliance.history()[: len(history)] == history
    assert listing(guest, f"'{CHECKOUT}'") == checkout
    assert guest.run("systemctl is-active armcoach-power") == "active"
    assert "enable_tvout=0" in guest.run(f"cat {BOOT_CONFIG}")


def test_uninstalling_keeps_the_data_until_it_is_purged(guest, appliance):
    def leftovers():
        places = "/boot /etc /opt /usr /var/lib -name dpkg -prune -o"
        places += " -name '*armcoach*' -prune -print"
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


@pytest.mark.slow
def test_a_script_install_becomes_the_package_with_all_its_data(guest, shared_appliance, journal):
    appliance, old = shared_appliance, "/opt/armcoach/current/bin"
    appliance.check_out()
    appliance.install("--uninstall --purge")
    appliance.check_out("44559db")
    appliance.install("--low-power")
    appliance.restart("--simulate --speed 4", program=f"{old}/armcoach")
    appliance.wait_for("SubState", "dead")
    appliance.reset()
    settings, history = (
        guest.run(f"echo '# mine' >>{SETTINGS}; cat {SETTINGS}"),
        appliance.history(),
    )
    assert [event["type"] for event in history].count("throw") == 6

    appliance.check_out()
    guest.write(f"{CHECKOUT}/device/cli/commands/run.py", MIGRATES_AND_DIES)
    assert "The previous version is running again" in guest.attempt(INSTALL, timeout=600).err
    assert guest.run("armcoach --version") == "armcoach 0.1.0"
    assert appliance.history()[: len(history)] == history
    assert appliance.show("UnitFileState") == "enabled"

    appliance.check_out()
    guest.run(f"apt-get install -y $('{CHECKOUT}/systemd/package/build.sh' /tmp)", timeout=600)
    assert appliance.show("SubState") == "running"
    assert UNIT.endswith(appliance.show("FragmentPath"))
    assert guest.run(f"cat {SETTINGS}") == settings
    kept = appliance.history()
    assert all(
        was.items() <= now.items() for was, now in zip(history, kept[: len(history)], strict=True)
    )
    assert guest.run("systemctl is-enabled armcoach armcoach-power").split() == ["enabled"] * 2
    assert guest.run(f"{old}/python -c 'import models; print(models.Coach.__name__)'") == "Coach"
    assert guest.run("/usr/local/bin/armcoach --version") == f"armcoach {__version__}"

    guest.run("apt-get purge -y armcoach")
    assert guest.run("find /etc /opt /usr/local /var/lib/armcoac* -name '*armcoach*' || true") == ""
