"""armcoach in the guest, handled as an installer would handle it."""

import json
import subprocess

from tests.vm.rig.guest import Guest
from tests.vm.rig.image import ROOT

NAMES = ["pyproject.toml", "README.md", "LICENSE", "device", "drivers", "models", "systemd"]
CHECKOUT = "/home/pi/arm coach"
INSTALL = f"'{CHECKOUT}/systemd/install.sh'"
PROGRAM = "/usr/lib/armcoach/bin/armcoach"
SETTINGS = "/etc/armcoach/settings.toml"
STATE = "/var/lib/armcoach"
BOOT_CONFIG = "/boot/firmware/config.txt"
UNIT = "/usr/lib/systemd/system/armcoach.service"
DROP_IN = "/run/systemd/system/armcoach.service.d/test.conf"


class Appliance:
    def __init__(self, guest: Guest):
        self.guest = guest
        # Taken once, so that edits made during a run cannot look like an upgrade.
        tar = ["tar", "--create", "--exclude=__pycache__", *NAMES]
        self._source = subprocess.check_output(tar, cwd=ROOT)

    def check_out(self, commit: str = "") -> None:
        """Copies in the working tree, or a commit, in place of whatever a test has edited."""
        archive = ["git", "archive", commit, *NAMES]
        self.guest.run(
            f"rm -rf '{CHECKOUT}'; mkdir -p '{CHECKOUT}'; tar --extract -C '{CHECKOUT}'",
            stdin=subprocess.check_output(archive, cwd=ROOT) if commit else self._source,
        )

    def set_version(self, version: str) -> None:
        self.guest.run(
            f"sed -i '/^__version__/s/\".*/\"{version}\"/' '{CHECKOUT}/device/__init__.py'"
        )

    def install(self, options: str = "") -> str:
        return self.guest.run(f"{INSTALL} {options}", timeout=600)

    def ensure_installed(self) -> None:
        if self.guest.attempt(f"test -e {PROGRAM}").status != 0:
            self.check_out()
            self.install()

    def restart(self, arguments: str = "", *directives: str, program: str = PROGRAM) -> None:
        """Restarts the unit as `armcoach run ARGUMENTS`, with more [Service] lines if given."""
        lines = ["[Service]", "ExecStart=", f"ExecStart={program} run {arguments}", *directives]
        self.guest.write(DROP_IN, "\n".join(lines))
        self.guest.run("systemctl daemon-reload; systemctl restart armcoach")

    def practise(self) -> list[dict]:
        """Has the unit play one practice on simulated parts, and returns the events it stored."""
        before = len(self.history())
        self.restart("--simulate --speed 4")
        self.wait_for("SubState", "dead")
        return self.history()[before:]

    def reset(self) -> None:
        """Leaves the unit running as it was installed."""
        self.guest.run(
            f"if [ -e {DROP_IN} ]; then"
            f" rm {DROP_IN}; systemctl daemon-reload; systemctl stop armcoach; fi;"
            " systemctl start armcoach"
        )

    def show(self, name: str) -> str:
        return self.guest.run(f"systemctl show --value --property {name} armcoach")

    def wait_for(self, name: str, value: str) -> None:
        self.guest.wait_until(f"systemctl show --value -p {name} armcoach | grep -x {value}")

    def history(self) -> list[dict]:
        return [json.loads(line) for line in self.guest.run("armcoach history --json").splitlines()]

    def confine(self, command: str) -> None:
        """Makes confined.service: a copy of the installed unit that runs `command` once."""
        self.guest.write(
            "/run/systemd/system/confined.service.d/test.conf",
            "[Service]\nType=oneshot\nRestart=no\nWatchdogSec=0\nRuntimeDirectoryPreserve=yes\n"
            f"StandardOutput=truncate:/run/confined.log\nExecStart=\nExecStart={command}\n",
        )
        self.guest.run(f"cp {UNIT} /run/systemd/system/confined.service;systemctl daemon-reload")

    def run_confined(self, command: str) -> str:
        """Returns what `command` printed, errors included."""
        self.confine(command)
        return self.guest.run("systemctl start confined || true; cat /run/confined.log")
