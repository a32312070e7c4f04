"""Wi-Fi and push's way out, from inside the unit's sandbox, on real NetworkManager.

A second virtual radio is the hotspot. It has a network namespace of its own, with a name server
and a web server, so that they can be reached only over the air.
"""

import json
import shlex

import pytest

from drivers import wifi
from tests.vm.appliance import BOOT_CONFIG, SETTINGS

pytestmark = pytest.mark.vm

# A shell, a format string or nmcli's own syntax would each trip over these.
SSID = "Zoë\u2019s $(phone); -a:%s"
PASSWORD = 'right "horse" \\ $HOME'
WRONG_PASSWORD = "wrong-horse-battery"
WPA2 = f"wpa=2\nwpa_key_mgmt=WPA-PSK\nrsn_pairwise=CCMP\nwpa_passphrase={PASSWORD}\n"
INSTALLERS_PROFILE = "/etc/NetworkManager/system-connections/preconfigured.nmconnection"
PRIORITY = "/run/systemd/system/wpa_supplicant.service.d/priority.conf"
HOTSPOT = "systemd-run --collect -p NetworkNamespacePath=/run/netns/hotspot --unit"
POWER_DROP_IN = "/run/systemd/system/armcoach-power.service.d/test.conf"
WIFI_IS_OFF = "test -e /run/armcoach-power/wifi && ! ip link show wlan0 up | grep ."
WIFI_IS_JOINED = "nmcli --get-values DEVICE,STATE device | grep -x wlan0:connected"
PROBE = """
import json, urllib.request
from drivers.wifi.joining import NetworkManagerWifi

wifi = NetworkManagerWifi()
def fetch(url):
    return urllib.request.urlopen(url, timeout=30).read().decode()
calls = {"join": wifi.join, "forget": wifi.forget, "network": wifi.network, "fetch": fetch}
calls |= {"scan": wifi.scan, "reconnect": wifi.reconnect}
def outcome(name, *arguments):
    try:
        return calls[name](*arguments)
    except OSError as error:
        return str(error)
print(json.dumps([outcome(*call) for call in json.load(open("/srv/calls.json"))]))
"""


def start_radios(guest):
    guest.write("/srv/wifi_probe.py", PROBE)
    # On one emulated core, a supplicant that waits its turn answers the handshake too late.
    guest.write(PRIORITY, "[Service]\nCPUSchedulingPolicy=fifo\nCPUSchedulingPriority=10\n")
    guest.write("/srv/www/index.html", "reached")
    guest.run(
        "modprobe mac80211_hwsim radios=2; udevadm settle; ip netns add hotspot;"
        "iw phy $(cat /sys/class/net/wlan1/phy80211/name) set netns name hotspot;"
        "ip -n hotspot address add 10.42.0.1/24 dev wlan1; ip -n hotspot link set wlan1 up;"
        f"{HOTSPOT} hotspot-names dnsmasq --keep-in-foreground --no-resolv --no-ping"
        " --dhcp-range=10.42.0.10,10.42.0.20 --address=/push.test/10.42.0.1;"
        f"{HOTSPOT} hotspot-web python3 -m http.server --directory /srv/www 80;"
        "rm -f /etc/resolv.conf; systemctl daemon-reload; systemctl start NetworkManager"
    )


@pytest.fixture(scope="module")
def radios(guest):
    start_radios(guest)
    guest.run("nmcli connection add type wifi con-name preconfigured ssid Workshop")
    yield
    guest.run(
        "nmcli connection delete preconfigured;"
        "systemctl stop NetworkManager wpa_supplicant 'hotspot-*';"
        "rmmod mac80211_hwsim; ip netns delete hotspot"
    )


@pytest.fixture
def confined(guest, appliance, radios):
    def call(*calls):
        guest.write("/srv/calls.json", json.dumps(calls))
        output = appliance.run_confined("/usr/lib/armcoach/bin/python /srv/wifi_probe.py")
        assert output.startswith("["), output
        return json.loads(output)

    guest.run("systemctl stop armcoach")  # it would only take the guest's one core
    installers = guest.run(f"cat {INSTALLERS_PROFILE}")
    yield call
    guest.attempt("systemctl stop hotspot-radio; nmcli connection delete armcoach-phone")
    assert guest.run(f"cat {INSTALLERS_PROFILE}") == installers


def start_hotspot(guest, security=WPA2):
    config = f"interface=wlan1\nssid2={SSID.encode().hex()}\nhw_mode=g\nchannel=1\n{security}"
    guest.write("/run/hostapd.conf", config)
    guest.run(f"{HOTSPOT} hotspot-radio hostapd /run/hostapd.conf")
    guest.wait_until("ip netns exec hotspot iw wlan1 info | grep ssid")


def forget_old_scans(guest):
    """The kernel and wpa_supplicant both remember the hotspot as it last was."""
    guest.wait_until("iw wlan0 scan freq 2412 flush | grep 'SSID: Zo'")
    guest.run("systemctl restart wpa_supplicant")


def follow(confined, *steps):
    """Each step is a call, and what must come of it."""
    assert confined(*(call for call, _ in steps)) == [outcome for _, outcome in steps]


def phones_profiles(guest):
    return guest.run("nmcli --get-values NAME connection").split().count("armcoach-phone")


def assert_no_password_was_logged(guest):
    log = guest.run(
        "journalctl --sync; journalctl --all --output export | grep -a 'horse\\|armcoach-phone'"
    )
    assert "armcoach-phone" in log
    assert "horse" not in log


def test_the_service_joins_a_hotspot_and_reaches_a_server_by_name(guest, confined):
    start_hotspot(guest)
    follow(
        confined,
        (("scan",), [SSID]),
        (("join", SSID.replace("\u2019", "'"), PASSWORD), None),
        (("network",), SSID),
        (("fetch", "http://push.test/"), "reached"),
        (("forget",), None),
    )
    assert phones_profiles(guest) == 0
    assert_no_password_was_logged(guest)


@pytest.mark.slow
def test_a_hotspot_that_was_off_is_joined_later_and_outlasts_failed_joins(guest, confined):
    follow(confined, (("join", SSID, PASSWORD), wifi.NOT_IN_RANGE), (("network",), ""))
    start_hotspot(guest)
    guest.wait_until("nmcli --get-values STATE device | grep -x connected", timeout=180)
    follow(
        confined,
        (("join", SSID, WRONG_PASSWORD), wifi.WRONG_PASSWORD),
        (("network",), SSID),
        (("join", SSID, ""), wifi.NEEDS_PASSWORD),
        (("join", "Switched off", ""), wifi.NOT_IN_RANGE),
        (("join", "Also off", PASSWORD), wifi.NOT_IN_RANGE),
        (("fetch", "http://push.test/"), "reached"),
    )
    assert phones_profiles(guest) == 2  # the one that works, and the latest that is awaited
    follow(confined, (("join", SSID, PASSWORD), None), (("network",), SSID))
    assert phones_profiles(guest) == 1
    assert_no_password_was_logged(guest)


@pytest.mark.slow
def test_after_a_failed_handshake_it_joins_only_when_asked(guest, confined):
    start_hotspot(guest, WPA2.replace("right", "other"))
    follow(confined, (("join", SSID, PASSWORD), wifi.WRONG_PASSWORD))
    guest.wait_until("nmcli --get-values DEVICE,STATE device | grep -x wlan0:disconnected")
    guest.run("systemctl stop hotspot-radio")
    start_hotspot(guest)
    follow(confined, (("scan",), [SSID]))
    assert guest.attempt(f"sleep 20; {WIFI_IS_JOINED}").status != 0
    follow(confined, (("reconnect",), None))
    guest.wait_until(WIFI_IS_JOINED)


@pytest.mark.slow
def test_a_network_with_only_wpa3_is_refused_by_name(guest, confined):
    start_hotspot(guest, WPA2.replace("WPA-PSK", "SAE\nieee80211w=2"))
    forget_old_scans(guest)
    follow(confined, (("join", SSID, PASSWORD), wifi.WPA3_ONLY))


@pytest.mark.slow
def test_an_open_network(guest, confined):
    start_hotspot(guest, security="")
    forget_old_scans(guest)
    follow(
        confined,
        (("join", SSID, PASSWORD), wifi.NEEDS_NO_PASSWORD),
        (("join", SSID, ""), None),
        (("fetch", "http://push.test/"), "reached"),
    )


def test_blocked_wifi_is_named_and_the_service_cannot_unblock_it(guest, appliance, confined):
    guest.run("nmcli radio wifi off")  # as Raspberry Pi OS leaves it until a country is set
    try:
        assert confined(("join", SSID, PASSWORD)) == [wifi.BLOCKED]
        rights = appliance.run_confined("nmcli --terse general permissions").splitlines()
    finally:
        guest.run("nmcli radio wifi on")
    assert {line.split("Manager.")[1] for line in rights if line.endswith(":yes")} == {
        "network-control:yes",
        "settings.modify.system:yes",
        "wifi.scan:yes",
    }


@pytest.fixture
def low_power(guest, appliance, confined):
    """Installed with --low-power, which waits seconds and not minutes. The LED is a stand-in."""
    guest.write("/srv/leds/ACT/trigger", "none [actpwr] mmc0")
    guest.write(
        POWER_DROP_IN, "[Service]\nEnvironment=IDLE_S=8\nBindPaths=/srv/leds:/sys/class/leds\n"
    )
    start_hotspot(guest, security="")
    forget_old_scans(guest)
    appliance.install("--low-power")
    yield
    guest.run(f"systemctl disable --now armcoach-power; rm -f {POWER_DROP_IN}")
    guest.run(f"sed -i /enable_tvout/d {BOOT_CONFIG}")


@pytest.fixture
def home(guest, radios):
    """The installer's own connection to the hotspot."""
    guest.run(f"nmcli connection add type wifi con-name home ssid {shlex.quote(SSID)}")
    yield
    guest.run("nmcli connection delete home")


@pytest.mark.slow
def test_low_power_mode_wakes_wifi_for_a_phone_and_ends_with_the_daemon(
    guest, confined, home, low_power
):
    guest.wait_until(WIFI_IS_OFF)
    assert guest.run("cat /srv/leds/ACT/trigger") == "none"
    follow(confined, (("network",), SSID))
    guest.run("systemctl stop armcoach")
    assert guest.run("cat /srv/leds/ACT/trigger") == "actpwr"
    guest.wait_until(WIFI_IS_JOINED)


def assert_wifi_stays_on(guest):
    guest.wait_until(WIFI_IS_JOINED)
    guest.run(f"for _ in {{1..20}}; do sleep 1; {WIFI_IS_JOINED}; done")


@pytest.mark.slow
def test_a_login_a_connection_and_push_each_keep_wifi_on(guest, confined, home, low_power):
    guest.wait_until(WIFI_IS_OFF)
    guest.run("systemd-run --collect --unit login -p PAMName=runuser-l -p User=root sleep 600")
    assert_wifi_stays_on(guest)
    assert guest.run("cat /srv/leds/ACT/trigger") == "actpwr"

    guest.run("systemd-run --unit download bash -c 'sleep 600 </dev/tcp/10.42.0.1/80'")
    guest.run("loginctl terminate-user root")
    guest.wait_until("test -e /run/armcoach-power/lights")
    assert_wifi_stays_on(guest)
    guest.run("systemctl stop download")
    guest.wait_until(WIFI_IS_OFF)

    guest.run(f"cp {SETTINGS} /root/settings")
    guest.write(SETTINGS, '[push]\nserver = "http://127.0.0.1:9"\ntopic = "armcoach-test"\n')
    try:
        guest.run("systemctl restart armcoach")
        guest.wait_until("test -e /run/armcoach-power/lights")
        assert_wifi_stays_on(guest)
    finally:
        guest.run(f"cp /root/settings {SETTINGS}; systemctl restart armcoach")


@pytest.mark.slow
def test_low_power_mode_lets_a_phone_join_outlasts_a_crash_and_is_undone(
    guest, appliance, confined, low_power
):
    guest.wait_until(WIFI_IS_OFF)
    follow(confined, (("join", SSID, ""), None), (("fetch", "http://push.test/"), "reached"))
    guest.wait_until(WIFI_IS_OFF)
    guest.run("systemctl kill --signal KILL armcoach")
    guest.wait_until(WIFI_IS_JOINED)
    guest.wait_until(WIFI_IS_OFF)

    assert "Nothing to change" in appliance.install("--low-power")
    assert "Nothing to change" in appliance.install()
    assert "enable_tvout=0" in guest.run(f"cat {BOOT_CONFIG}")
    appliance.install("--no-low-power")
    assert "enable_tvout" not in guest.run(f"cat {BOOT_CONFIG}")
    assert guest.attempt("systemctl is-enabled armcoach-power").out.strip() == "disabled"
    guest.wait_until(WIFI_IS_JOINED)


@pytest.mark.slow
def test_wifi_is_back_after_a_power_cut_while_it_was_off(guest, appliance, home, low_power):
    guest.wait_until(WIFI_IS_OFF)
    guest.run("sync")
    guest.unplug()
    guest.boot()
    start_radios(guest)
    start_hotspot(guest, security="")
    guest.wait_until("systemctl is-active armcoach-power")
    assert_wifi_stays_on(guest)


@pytest.mark.slow
def test_the_led_is_lit_before_the_daemon_says_to_watch_it(guest, appliance, low_power):
    guest.write(
        "/srv/off.py",
        "from device.daemon.hardware import real_hardware\nreal_hardware().power_off()\n"
        "print(open('/srv/leds/ACT/trigger').read())",
    )
    guest.run("systemctl stop armcoach")
    guest.write("/srv/leds/ACT/trigger", "[actpwr]")  # only the kernel adds the brackets itself
    # In the daemon's place, so that systemd stops things in the real order.
    appliance.restart(
        "",
        "Type=exec\nWatchdogSec=0\nKillSignal=SIGCONT\nStandardOutput=truncate:/srv/seen\nExecStart=",
        'ExecStart=sh -c "until test -e /run/go; do sleep 1; done;'
        ' exec /usr/lib/armcoach/bin/python /srv/off.py"',
    )
    guest.wait_until("grep -x none /srv/leds/ACT/trigger")
    guest.run("touch /run/go")
    guest.wait_until_off()
    guest.boot()
    start_radios(guest)
    assert guest.run("cat /srv/seen") == "actpwr"
