"""Both links of the installed daemon, on real BlueZ with virtual controllers. In story order."""

import json
from pathlib import Path

import pytest

from tests.device.daemon.worn import still
from tests.helpers import as_csv
from tests.vm.rig import radio

pytestmark = [pytest.mark.vm, pytest.mark.usefixtures("journal")]
PYTHON = "/usr/lib/armcoach/bin/python"
# A practice can fill the guest's one core, and at a lower priority the phones would starve.
AS_THE_DAEMON = f"nice -n -10 {PYTHON}"
OPTIONS = "--loop --bluetooth --control /run/armcoach/control"


@pytest.fixture(scope="module")
def field(guest, shared_appliance):
    shared_appliance.ensure_installed()
    for script in ("handset.py", "two_phones.py", "speed.py"):
        guest.write(f"/srv/{script}", Path(__file__).with_name(script).read_text())
    guest.write("/srv/still.csv", as_csv(still(20)))
    with radio.controllers(guest, 4):
        shared_appliance.restart(f"--simulate /srv/still.csv {OPTIONS}")
        wait_until_advertising(guest)
        yield shared_appliance


def wait_until_advertising(guest):
    manager = "org.bluez /org/bluez/hci0 org.bluez.LEAdvertisingManager1"
    guest.wait_until(f"busctl get-property {manager} ActiveInstances | grep 'y 1'")


def play(field, scene, python=PYTHON):
    return json.loads(field.guest.run(f"{python} /srv/handset.py {scene}"))


def as_stored(events):
    return [{key: value for key, value in event.items() if key != "say"} for event in events]


def test_a_stranger_gets_nothing_and_cannot_pair(field):
    seen = play(field, "strangers")
    assert seen.pop("heard") == ""
    assert len(seen) == 7
    assert [attempt for attempt, result in seen.items() if result in ("allowed", "paired")] == []
    assert field.guest.run("armcoach phones") == "No phone is paired."
    assert "Stranger" not in field.guest.run("cat /var/lib/armcoach/history.db* | tr -cd A-Za-z")


def test_each_kind_of_phone_pairs_by_the_digits_on_the_screen(field):
    seen = play(field, "pair")
    assert [seen["ble"], seen["second"], seen["classic"]] == ["paired"] * 3
    assert '"Serial Port" (0x1101)' in seen["record"]
    assert "Channel: 1" in seen["record"]
    listed = field.guest.run("armcoach phones --json").splitlines()
    assert {json.loads(line)["address"] for line in listed} == set(seen["addresses"])


def test_both_get_a_practice_whole_though_they_leave_in_the_middle(field):
    field.guest.run("systemctl stop armcoach; rm /var/lib/armcoach/history.db*")
    field.restart(f"--simulate {OPTIONS}")
    wait_until_advertising(field.guest)
    seen = play(field, "practice", AS_THE_DAEMON)
    stored = field.history()
    assert as_stored(seen["ble"]) == stored[: len(seen["ble"])]
    assert [event["type"] for event in seen["ble"][:10]].count("throw") == 6
    assert seen["classic"] == list(range(1, len(seen["classic"]) + 1))
    assert any(line.startswith("STEP4: Elbow is not high enough") for line in seen["classic_lines"])


def test_two_ble_phones_follow_that_practice_at_once_and_neither_hears_the_other(field):
    seen = json.loads(field.guest.run(f"{AS_THE_DAEMON} /srv/two_phones.py"))
    stored = field.history()
    before, after = seen["parent"]
    assert as_stored(seen["coach"]) == stored[: len(seen["coach"])]
    assert as_stored(before + after) == stored[3 : after[-1]["seq"]]  # it asked `since 3`
    assert seen["replies"] == [["help"], ["load"]]
    assert seen["rings"] == ["00"]
    # A terminal app is served beside a mailbox, whose phone is dropped when it listens in.
    assert (seen["terminal"], seen["beside_terminal"]) == (["load", "help", "error"], ["help"])
    assert "commands" not in seen["overheard"]


@pytest.mark.slow
def test_a_phone_is_served_through_a_stall_of_d_bus_and_a_restart_of_the_daemon(field):
    field.restart(f"--simulate /srv/still.csv {OPTIONS}")  # a practice fills the guest's one core
    wait_until_advertising(field.guest)
    assert play(field, "upsets") == [1, 2, 3, 4, 5, 6, 7, 8, 8]


@pytest.mark.slow
def test_the_mailbox_is_no_slower_than_nordic_uart(field):
    rates = json.loads(field.guest.run(f"{PYTHON} /srv/speed.py"))
    print(rates)
    assert rates["mailbox"]["bytes_per_s"] >= rates["uart"]["bytes_per_s"]


@pytest.mark.slow
def test_it_says_why_while_bluetooth_is_blocked_and_outlives_a_restart_of_bluetoothd(field):
    guest, process = field.guest, field.show("MainPID")
    switch = guest.run("cat /sys/class/bluetooth/hci0/rfkill*/index")
    guest.run(f"rfkill block {switch}")
    guest.wait_until("systemctl show -p StatusText armcoach | grep 'Bluetooth is blocked'")
    guest.run(f"rfkill unblock {switch}")
    guest.wait_until("systemctl show -p StatusText armcoach | grep Running")
    wait_until_advertising(guest)
    with radio.traced(guest) as trace:
        guest.run("systemctl restart bluetooth")
        wait_until_advertising(guest)
        assert [line[:11] for line in play(field, "greet")] == ["armcoach 1:"] * 2
    # A bonded phone subscribes at the handle that it has cached, and on the one ATT channel.
    assert "Handle: 0x0105 Type: Client Characteristic Configuration" in trace.text
    assert "LE Connection Request" not in trace.text
    assert "bluetooth_advertising" not in [event.get("code") for event in field.history()]
    assert (field.show("MainPID"), field.show("StatusText")) == (process, "Running")


@pytest.mark.slow
def test_refused_advertising_is_told_spares_the_serial_port_and_is_tried_again(field):
    assert "WARNING: No BLE advertising" in play(field, "crowded")
    field.guest.wait_until("systemctl show -p StatusText armcoach | grep Running")
    wait_until_advertising(field.guest)


def test_a_forgotten_phone_is_a_stranger(field):
    assert play(field, "forgotten").startswith("refused")
    assert field.guest.run("armcoach phones") == "No phone is paired."
