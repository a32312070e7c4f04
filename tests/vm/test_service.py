"""The installed unit under real systemd."""

import json
import re
from pathlib import Path

import pytest

from tests.vm.appliance import SETTINGS, STATE
from tests.vm.rig import radio

pytestmark = pytest.mark.vm


def test_it_runs_unprivileged_with_no_parts_attached(guest, appliance):
    fed = appliance.show("WatchdogTimestampMonotonic")
    guest.wait_until(f"systemctl show -p WatchdogTimestampMonotonic armcoach | grep -v ={fed}")
    assert appliance.show("SubState") == "running"
    assert appliance.show("NRestarts") == "0"
    assert guest.run(f"ps -o user= -p {appliance.show('MainPID')}") == "armcoach"


def test_it_coaches_a_practice_on_simulated_parts(guest, appliance):
    kinds = [event["type"] for event in appliance.practise()]
    assert (appliance.show("Result"), appliance.show("NRestarts")) == ("success", "0")
    assert (kinds.count("throw"), kinds.count("interrupted")) == (6, 1)


def test_history_is_private_even_after_root_has_read_it(guest, appliance):
    appliance.history()
    assert guest.run(f"ls {STATE}/history.db")
    assert guest.run(f"find {STATE} ! -user armcoach -o -perm /077") == ""


def test_the_watchdog_restarts_a_hung_daemon(guest, appliance):
    assert appliance.show("WatchdogUSec") == "30s"
    appliance.restart("--simulate --loop", "WatchdogSec=10")
    hung = appliance.show("MainPID")
    guest.run(f"kill -STOP {hung}")
    appliance.wait_for("NRestarts", "1")
    appliance.wait_for("SubState", "running")
    assert appliance.show("MainPID") != hung
    assert "most recent call first" in guest.run(f"cat {STATE}/armcoach.log")
    assert "Failed with result 'watchdog'" in guest.run("journalctl --unit armcoach")


def test_wrong_settings_are_named_once_and_not_retried(guest, appliance):
    guest.run(f"cp {SETTINGS} /root/settings; sed -i '1i no_such_key = 1' {SETTINGS}")
    try:
        assert guest.attempt("systemctl restart armcoach").status != 0
        assert (appliance.show("SubState"), appliance.show("ExecMainStatus")) == ("failed", "2")
        assert "no_such_key" in guest.run("journalctl --sync; journalctl --unit armcoach")
    finally:
        guest.run(f"cp /root/settings {SETTINGS}")


@pytest.mark.slow
def test_doctor_passes_the_buttons_from_a_private_home_folder(guest, appliance):
    guest.run("systemctl stop armcoach; mkdir -p /home/builder /srv/pins/RPi")
    # The guest has no pins. Like lgpio, this stand-in makes a file in the working folder.
    guest.write("/srv/pins/RPi/__init__.py", "")
    guest.write(
        "/srv/pins/RPi/GPIO.py",
        "open('.lgd-nfy0', 'w').close()\nBCM = IN = PUD_UP = 1\n"
        "setmode = setup = input = lambda *pins, **options: 1\n",
    )
    output = guest.run(
        "chmod 700 /home/builder; chmod -R a+rX /srv/pins;"
        "(cd /home/builder; PYTHONPATH=/srv/pins armcoach doctor --json || true)"
    )
    findings = [json.loads(line) for line in output.splitlines() if line.startswith("{")]
    buttons = {f["part"]: f["status"] for f in findings if f["part"].startswith("Button")}
    assert buttons == {"Button NEXT": "ok", "Button SELECT": "ok"}, output


def test_the_hardening_leaves_the_buses_and_bluetooth_open(guest, appliance):
    guest.write("/srv/probe.py", Path(__file__).with_name("confined_probe.py").read_text())
    # The daemon must not find the stub. The kernel simulates neither GPIO nor SPI, so those
    # are nodes with no driver: ENXIO comes only after every permission check has passed.
    guest.run(
        "systemctl stop armcoach; modprobe i2c-stub chip_addr=0x68; udevadm settle;"
        "mkdir -p -m 777 /srv/open;"
        "mknod -m 660 /dev/gpiochip9 c 60 0; chgrp gpio /dev/gpiochip9;"
        "mknod -m 660 /dev/spidev9.0 c 153 0; chgrp spi /dev/spidev9.0"
    )
    try:
        with radio.controllers(guest, 1):
            allowed = appliance.run_confined("/usr/lib/armcoach/bin/python /srv/probe.py")
    finally:
        guest.run("rmmod i2c-stub; rm /dev/gpiochip9 /dev/spidev9.0")
    assert json.loads(allowed) == {
        "i2c": "ok",
        "gpio": "ENXIO",
        "spi": "ENXIO",
        "bluez": "ok",
        "rfcomm": "ok",
        "pipe in working directory": "ok",
        "internet socket": "ok",
        "netlink socket": "EAFNOSUPPORT",
        "write outside": "EROFS",
        "read homes": "EACCES",
    }


def test_it_may_switch_the_device_off_and_starts_at_the_next_boot(guest, appliance):
    history = appliance.history()
    assert re.search("authentication required|denied", appliance.run_confined("systemctl reboot"))
    appliance.confine("systemctl poweroff")
    guest.run("systemd-run --on-active=1 --timer-property=AccuracySec=1 systemctl start confined")
    assert "Power down" in guest.wait_until_off()

    guest.boot()
    appliance.wait_for("SubState", "running")
    assert "i2c_dev" in guest.run("lsmod")
    assert appliance.history()[: len(history)] == history
