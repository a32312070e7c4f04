"""A card as Raspberry Pi Imager leaves it, with our files copied on, from its first boot.

The guest is Debian. systemd's `systemd.run=` and cloud-init are the real ones, the boot drive is
FAT, and the files stand in for Imager's.
"""

import os

import pytest

from device import __version__
from tests.vm.appliance import CHECKOUT, Appliance
from tests.vm.rig import image
from tests.vm.rig.guest import Guest

pytestmark = pytest.mark.card
BOOT = "/boot/firmware"
NO_WAIT = "systemd.setenv=ARMCOACH_NETWORK_WAIT_S=0"
RUN = "systemd.run_success_action=reboot systemd.unit=kernel-command-line.target"
FIRSTRUN = (
    f"#!/bin/bash\necho mound >/etc/hostname\nuseradd dana\nrm -f {BOOT}/firstrun.sh\nexit 0\n"
)
USER_DATA = "#cloud-config\nhostname: mound\nusers: [{name: dana}]\nruncmd: [touch /root/imager]\n"
NO_CLOUD = f"""
datasource_list: [NoCloud, None]
datasource: {{NoCloud: {{seedfrom: "file://{BOOT}/"}}}}
network: {{config: disabled}}
apt: {{preserve_sources_list: true}}
"""


@pytest.fixture
def card(tmp_path):
    guest = Guest(image.prepare(os.environ.get("ARMCOACH_SUITE", "bookworm")), tmp_path)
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
        f"echo 'instance-id: imager-1' >{BOOT}/meta-data; rm /etc/cloud/cloud-init.disabled;"
        "mv /srv/apt /srv/away"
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
