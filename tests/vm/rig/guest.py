"""A QEMU guest with no network, which runs shell commands for the host."""

import base64
import functools
import json
import os
import shlex
import socket
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

# As much memory as a Pi Zero has.
QEMU = "qemu-system-x86_64 -nodefaults -display none -no-reboot -m 512"
# With norandmaps, the emulator reuses its translation of a program from one run to the next.
KERNEL_OPTIONS = "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests norandmaps"
BOOT_TIMEOUT_S = 300
TIMED_OUT = 124


class Result(NamedTuple):
    status: int
    out: str
    err: str


class Guest:
    """Its disk is a layer in `folder` over the image, and lasts from one boot to the next."""

    def __init__(self, image: Path, folder: Path):
        self._image = image
        self._disk = folder / "disk.qcow2"
        self._console = folder / "console.log"
        layer = ["-f", "qcow2", "-F", "raw", "-b", image / "disk", self._disk]
        subprocess.run(["qemu-img", "create", "-q", *layer], check=True)
        self._boot_drive = folder / "boot.img"  # /dev/vdb, blank until a test formats it
        with self._boot_drive.open("wb") as file:
            file.truncate(64 << 20)

    def boot(self, options: str = "") -> None:
        self.switch_on(options)
        self._answer(BOOT_TIMEOUT_S)

    def switch_on(self, options: str = "") -> None:
        self._socket, theirs = socket.socketpair()
        with theirs:
            self._qemu = subprocess.Popen(
                [
                    *QEMU.split(),
                    *("-accel", _accelerator(self._image / "kernel")),
                    *("-kernel", self._image / "kernel", "-initrd", self._image / "initrd"),
                    *("-append", f"{KERNEL_OPTIONS} {options}", "-serial", f"file:{self._console}"),
                    *("-drive", f"file={self._disk},if=virtio,cache=unsafe"),
                    *("-drive", f"file={self._boot_drive},if=virtio,format=raw,cache=unsafe"),
                    *("-chardev", f"socket,id=agent,fd={theirs.fileno()}"),
                    *("-device", "virtio-serial"),
                    *("-device", "virtserialport,chardev=agent,name=agent"),
                ],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
            )
        self._answers = self._socket.makefile("rb")

    def attempt(self, command: str, *, stdin: bytes = b"", timeout: float = 300) -> Result:
        """Runs `command` as root under `bash -e`. Use systemd-run for one that should go on."""
        request = {
            "command": command,
            "stdin": base64.b64encode(stdin).decode(),
            "timeout": timeout,
        }
        self._socket.sendall(json.dumps(request).encode() + b"\n")
        result = Result(**self._answer(timeout + 30))
        assert result.status != TIMED_OUT, f"`{command}` timed out:\n{result.out}{result.err}"
        return result

    def run(self, command: str, **options) -> str:
        """Returns the output of a command that must succeed."""
        status, out, err = self.attempt(command, **options)
        assert status == 0, f"`{command}` exited {status}:\n{out}{err}"
        return out.strip()

    def write(self, path: str, text: str) -> None:
        self.run(f"install -D -m 644 /dev/stdin {shlex.quote(path)}", stdin=text.encode())

    def wait_until(self, command: str, timeout: float = 120) -> None:
        deadline = time.monotonic() + timeout
        while (result := self.attempt(command)).status != 0:
            assert time.monotonic() < deadline, f"`{command}` never held:\n{result.out}{result.err}"
            time.sleep(2)  # asking takes the guest's only core

    def wait_until_off(self, timeout: float = 120) -> str:
        """Returns what the console showed."""
        self._qemu.wait(timeout)
        self.unplug()
        return self._console.read_text(errors="replace")

    def unplug(self) -> None:
        self._qemu.kill()
        self._qemu.wait()
        self._answers.close()
        self._socket.close()

    def _answer(self, timeout: float) -> dict:
        self._socket.settimeout(timeout)
        try:
            return json.loads(self._answers.readline())
        except (OSError, ValueError):
            self.unplug()
            console = self._console.read_text(errors="replace")
            raise ConnectionError(f"the guest does not answer:\n{console[-4000:]}") from None


@functools.cache
def _accelerator(kernel: Path) -> str:
    """Inside another VM, /dev/kvm can exist and yet hang, so see whether a kernel gets through."""
    if not os.access("/dev/kvm", os.R_OK | os.W_OK):
        return "tcg"
    trial = [*QEMU.split(), "-accel", "kvm", "-serial", "stdio"]
    trial += ["-kernel", kernel, "-append", KERNEL_OPTIONS]
    try:
        console = subprocess.run(trial, input=b"", capture_output=True, timeout=5).stdout
    except subprocess.TimeoutExpired:
        return "tcg"
    return "kvm" if b"Unable to mount root" in console else "tcg"
