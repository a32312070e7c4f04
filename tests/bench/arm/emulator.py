"""Debian Bookworm's 32-bit ARM Python under QEMU, with its instructions counted. Needs root.

ARCH=armel runs on a Zero W's core, the ARM1176. Debian builds it with floating point in software,
which Raspberry Pi OS does not, so that count is an upper bound.
"""

import os
import shutil
import subprocess
from pathlib import Path

import font_roboto

from tests.vm.rig.image import CACHE, ROOT

ARCH = os.environ.get("ARCH", "armhf")
CPU, ABI = {"armhf": ("cortex-a7", "gnueabihf"), "armel": ("arm1176", "gnueabi")}[ARCH]
HOME = CACHE.parent / ARCH
PACKAGES = "python3-numpy python3-luma.oled python3-smbus2 python3-sdnotify libblas3 liblapack3"
LIBRARIES = [
    f"lib/arm-linux-{ABI}",
    *(f"usr/lib/arm-linux-{ABI}/{d}" for d in ("", "blas", "lapack")),
]


def prepare():
    if (HOME / "count.so").exists():
        return
    subprocess.run(["apt-get", "-qq", "install", "gcc", "mmdebstrap", "qemu-user"], check=True)
    shutil.rmtree(HOME, ignore_errors=True)
    HOME.mkdir(parents=True)
    mirrors = ["apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian"]
    mirror = subprocess.check_output(mirrors, text=True).split()[0]
    extract = [
        "mmdebstrap",
        "--quiet",
        "--variant=extract",
        f"--arch={ARCH}",
        f"--include=python3 python3-pil {PACKAGES}",
    ]
    subprocess.run([*extract, "bookworm", HOME / "root", mirror], check=True)
    shutil.copytree(
        Path(font_roboto.__file__).parent, HOME / "root/usr/lib/python3/dist-packages/font_roboto"
    )
    source = Path(__file__).with_name("count_instructions.c")
    subprocess.run(["gcc", "-O2", "-shared", "-fPIC", source, "-o", HOME / "count.so"], check=True)


def run(*arguments):
    """Returns what it printed, and the instruction count at each `os.getppid()`."""
    root = HOME / "root"
    environment = {
        "PYTHONHOME": root / "usr",
        "PYTHONPATH": ROOT,
        "PYTHONHASHSEED": 0,
        "PYTHONPYCACHEPREFIX": HOME / "bytecode",
        "LD_LIBRARY_PATH": ":".join(str(root / folder) for folder in LIBRARIES),
    }
    command = [
        shutil.which("qemu-arm"),
        "-cpu",
        CPU,
        "-L",
        root,
        "-plugin",
        HOME / "count.so",
    ]
    command += [part for name, value in environment.items() for part in ("-E", f"{name}={value}")]
    done = subprocess.run(
        [*command, root / "usr/bin/python3.11", *arguments], capture_output=True, text=True, env={}
    )
    assert done.returncode == 0, done.stderr[-3000:]
    marks = [int(line.split()[1]) for line in done.stderr.splitlines() if line.startswith("mark ")]
    return done.stdout, marks
