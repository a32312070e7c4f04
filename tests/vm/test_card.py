"""A card as Raspberry Pi Imager leaves it, with our files copied on, from its first boot.

The guest is Debian. systemd's `systemd.run=` and cloud-init are the real ones, the boot drive is
FAT, and the files stand in for Imager's.
"""

import os

import pytest

from device import __version__
from tests.vm.appliance import CHECKOUT, SETTINGS, STATE, Appliance
from tests.vm.rig import image
from tests.vm.rig.guest import Guest

pytestmark = pytest.mark.card
BOOT = "/boot/firmware"
SUITE = os.environ.get("ARMCOACH_SUITE", "bookworm")
# Raspberry Pi OS has cloud-init from Trixie on, and gives no slash. Bookworm's needs one.
SEED = f"file://{BOOT}" + "/" * (SUITE == "bookworm")
NO_WAIT = "systemd.setenv=ARMCOACH_NETWORK_WAIT_S=0"
RUN = "systemd.run_success_action=reboot systemd.unit=kernel-command-line.target"
FIRSTRUN = (
    f"#!/bin/bash\necho mound >/etc/hostname\nuseradd dana\nrm -f {BOOT}/firstrun.sh\nexit 0\n"
)
USER_DATA = "#cloud-config\nhostname: mound\nusers: [{name: dana}]\nruncmd: [touch /root/imager]\n"
HANGS_ONCE = f"""
if not (mark := Path("{STATE}/hung")).exists():
    mark.touch()
    __import__("time").sleep(999)
sys.exit(2)
"""
NO_CLOUD = f"""
datasource_list: [NoCloud, None]
datasource: {{NoCloud: {{seedfrom: "{SEED}"}}}}
network: {{config: disabled}}
apt: {{preserve_sources_list: true}}
"""


@pytest.fixture
def card(tmp_path):
    guest = Guest(image.prepare(SUITE), tmp_path)
    guest.boot()
    appliance = Appliance(guest)
    appliance.check_out()
    guest.run(
        f"mkfs.vfat /dev/vdb; mv {BOOT}/config.txt /root;"
        f"echo '/dev/vdb {BOOT} vfat defaults 0 2' >>/etc/fstab; mount {BOOT};"
        f"'{CHECKOUT}/systemd/card/build.sh' /root/card; cp -r /root/card/. /root/config.txt {BOOT}"
    )
    yield appliance
    guest.unplug()


def switch_off(guest):
    guest.run("systemd-run --on-active=1 --timer-property=AccuracySec=1 systemctl poweroff")
    guest.wait_until_off()


def status(guest, once_it_says):
    guest.wait_until(f"grep '{once_it_says}' {BOOT}/armcoach-status.txt", timeout=600)
    return guest.run(f"cat {BOOT}/armcoach-status.txt")


def boot_until_it_restarts(guest, options=""):
    guest.switch_on(options)
    assert "Restarting system" in guest.wait_until_off(900)


def check_it_is_set_up(card):
    card.wait_for("SubState", "running")
    assert status(card.guest, "is installed") == f"armcoach {__version__} is installed."
    assert card.guest.run("cat /etc/hostname; id -un dana").split() == ["mound", "dana"]
    assert "dtparam=i2c_arm=on" in card.guest.run(f"cat {BOOT}/config.txt")
    assert card.guest.run("stat -c %U /var/lib/armcoach/ask-to-pair") == "armcoach"
    assert card.guest.run("find /etc/systemd -name '*first-boot*'") == ""


def test_under_cloud_init_it_says_why_it_failed_and_tries_again(card):
    guest = card.guest
    guest.write("/etc/cloud/cloud.cfg.d/99_raspberry-pi.cfg", NO_CLOUD)
    guest.run(f"cat >{BOOT}/user-data", stdin=USER_DATA.encode())
    guest.run(
        f"printf 'instance-id: imager-1\\ndsmode: local\\n' >{BOOT}/meta-data;"
        "rm /etc/cloud/cloud-init.disabled; mv /srv/apt /srv/away"
    )
    switch_off(guest)
    guest.boot(f"ds=nocloud;i=imager-1 {NO_WAIT}")
    assert "There is no network" in status(guest, "was not installed")
    guest.run("test -e /root/imager; mv /srv/away /srv/apt")
    switch_off(guest)
    boot_until_it_restarts(guest, "ds=nocloud;i=imager-1")
    guest.boot("ds=nocloud;i=imager-1")
    check_it_is_set_up(card)


def test_under_firstrun_it_installs_and_takes_a_newer_package(card):
    guest = card.guest
    readme = (image.ROOT / "systemd/card/armcoach-readme.txt").read_text().splitlines()
    (added,) = [line for line in readme if line.startswith("sh ")]
    guest.run(f"cat >{BOOT}/firstrun.sh", stdin=FIRSTRUN.replace("\n", f"\n{added}\n", 1).encode())
    switch_off(guest)
    boot_until_it_restarts(guest, f"systemd.run={BOOT}/firstrun.sh {RUN}")
    boot_until_it_restarts(guest)
    guest.boot()
    check_it_is_set_up(card)

    card.set_version("99.0")
    guest.run(f"'{CHECKOUT}/systemd/package/build.sh' {BOOT}")
    card.practise()
    history = card.history()
    switch_off(guest)
    guest.boot()
    status(guest, "99.0 is installed")
    assert (guest.run("armcoach --version"), card.show("SubState")) == ("armcoach 99.0", "running")
    assert card.history()[: len(history)] == history != []

    guest.run(f"head -c 99999 {BOOT}/armcoach_99.0_all.deb >{BOOT}/armcoach_100.0_all.deb")
    guest.run("systemctl start armcoach-card")
    assert "is damaged" in status(guest, "was not installed")
    assert card.show("SubState") == "running"


@pytest.fixture
def installed(card):
    card.install()
    switch_off(card.guest)
    card.guest.boot()
    card.wait_for("SubState", "running")
    return card


def test_settings_on_the_drive_are_checked_and_taken_once(installed):
    guest, path = installed.guest, f"{BOOT}/armcoach-settings.txt"

    def start_with(text):
        guest.run(f"cat >{path}", stdin=text.encode("utf-8-sig"))
        guest.run("systemctl start armcoach-card")
        guest.wait_until("! systemctl is-active armcoach-card")
        return guest.run(f"cat {BOOT}/armcoach-status.txt"), guest.run(f"cat {SETTINGS}")

    before = guest.run(f"cat {SETTINGS}")
    said, in_use = start_with('[display]\r\nchip = "sh1160"\r\n')
    assert said.startswith("The settings were not changed: display.chip must be")
    assert in_use == before
    said, in_use = start_with(right := '[display]\r\nchip = "sh1106"\r\n')
    assert ("are in use" in said, "sh1106" in in_use) == (True, True)
    assert guest.run(f"cat {SETTINGS}.before") == before
    installed.wait_for("SubState", "running")
    guest.run(f"echo '# edited' >>{SETTINGS}")
    assert start_with(right)[1].endswith("# edited")


def test_a_bad_upgrade_is_undone_even_after_a_power_cut(installed):
    guest = installed.guest
    installed.practise()
    installed.reset()
    history = installed.history()
    installed.set_version("99.0")
    guest.run(f"cat >>'{CHECKOUT}/device/cli/commands/run.py'", stdin=HANGS_ONCE.encode())
    guest.run(f"'{CHECKOUT}/systemd/package/build.sh' {BOOT}; systemctl start armcoach-card")
    guest.wait_until(f"test -e {STATE}/hung", timeout=600)
    guest.run("sync")
    guest.unplug()
    guest.boot()
    assert "The previous version is running again" in status(guest, "was not installed")
    assert guest.run("armcoach --version") == f"armcoach {__version__}"
    assert installed.show("SubState") == "running"
    assert installed.history()[: len(history)] == history != []
    guest.run(f"test -e {BOOT}/armcoach_99.0_all.deb.failed")
