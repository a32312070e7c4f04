"""What needs no NetworkManager. tests/vm/test_network.py has the real one."""

import shutil
import subprocess

import pytest

from drivers import wifi
from drivers.simulated.wifi import SimulatedWifi
from drivers.wifi import joining, profiles


def refusal(call, *arguments):
    with pytest.raises(OSError) as caught:  # noqa: PT011
        call(*arguments)
    return str(caught.value)


@pytest.fixture
def driver(monkeypatch, tmp_path):
    """On a bus of its own, so that no test can touch this computer's Wi-Fi."""
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path}/bus")
    return joining.NetworkManagerWifi()


@pytest.mark.parametrize(
    ("ssid", "password", "cause"),
    [
        ("", "", "1 to 32"),
        ("é" * 17, "", "1 to 32"),
        ("Field", "secret7", "8 to 63"),
        ("Field", "secret" + "g" * 58, "8 to 63"),
        ("Field", "secret\0word", "8 to 63"),
        ("Field", "secret\ud800word", "broken character"),
    ],
)
def test_what_no_network_could_have_is_refused_unquoted(driver, ssid, password, cause):
    for each in (driver, SimulatedWifi()):
        sentence = refusal(each.join, ssid, password)
        assert cause in sentence
        assert "secret" not in sentence


def test_with_no_system_bus(driver):
    assert refusal(driver.join, "Field", "a" * 64) == wifi.NO_MANAGER


@pytest.mark.skipif(not shutil.which("dbus-daemon"), reason="needs dbus-daemon")
def test_with_no_network_manager_on_the_bus(driver, tmp_path):
    command = ["dbus-daemon", "--session", "--print-address", f"--address=unix:path={tmp_path}/bus"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as bus:
        try:
            bus.stdout.readline()
            assert refusal(driver.network) == refusal(driver.forget) == wifi.NO_MANAGER
        finally:
            bus.kill()


def test_the_twin_keeps_the_network_that_worked_and_awaits_one_that_is_off():
    twin = SimulatedWifi({"Home": "home-password"})
    twin.join("Home", "home-password")
    assert refusal(twin.join, "Home", "not-the-password") == wifi.WRONG_PASSWORD
    assert refusal(twin.join, "Coach", "") == wifi.NOT_IN_RANGE
    assert twin.network() == "Home"
    twin.in_range = {"Coach": ""}
    assert twin.network() == "Coach"
    twin.forget()
    assert twin.network() == ""


def test_a_straight_apostrophe_finds_an_iphone_now_or_later():
    name = "Sam\u2019s iPhone"
    assert wifi.name_meant("sam's iphone", ["Home", name]) == name
    assert wifi.name_meant("home", ["Home", "home"]) == "home"
    twin = SimulatedWifi({})
    assert refusal(twin.join, "Sam's iPhone", "") == wifi.NOT_IN_RANGE
    twin.in_range = {name: ""}
    assert (twin.network(), twin.scan()) == (name, [name])


def test_wpa2_is_used_wherever_it_is_offered_and_wpa3_alone_is_refused():
    point = {"Flags": 1, "WpaFlags": 0}
    assert profiles.key_management(point | {"RsnFlags": 0x500}, "password") == "wpa-psk"
    assert refusal(profiles.key_management, point | {"RsnFlags": 0x400}, "pass") == wifi.WPA3_ONLY


class Handshakes:
    """NetworkManager on another network, where the first few handshakes fail for want of a key."""

    def __init__(self, failing):
        self._failing, self.failures, self.calls = failing, {}, []

    def call(self, path, interface, member, types="", profile=None, *rest):
        self.calls.append(profile if member == "ActivateConnection" else member)
        active = "/up"
        if len(self.calls) <= self._failing:
            self.failures["/wlan0"], active = 7, "/gone"
        return ["/new", active] if member == "AddAndActivateConnection" else [active]

    def properties(self, path, interface):
        known = {"/wlan0": {"ActiveConnection": "/up"}, "/up": {"State": 2, "Connection": "/old"}}
        return known.get(path, {})


@pytest.mark.parametrize(
    ("failing", "failure", "then"), [(1, "", []), (2, wifi.WRONG_PASSWORD, ["/old"])]
)
def test_a_failed_handshake_is_tried_again_and_its_profile_kept(failing, failure, then):
    manager = Handshakes(failing)
    assert joining._try(manager, "/wlan0", {}) == failure
    assert manager.calls == ["AddAndActivateConnection", "/new", *then]
