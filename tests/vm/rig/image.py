"""Builds the guest's image, and keeps it until something that goes into it changes."""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

RIG = Path(__file__).parent
ROOT = RIG.parents[2]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "armcoach/vm"
HOST_PACKAGES = [
    "cpio",
    "debian-archive-keyring",
    "e2fsprogs",
    "kmod",
    "mmdebstrap",
    "qemu-system-x86",
    "qemu-utils",
    "xz-utils",
]


def prepare(suite: str) -> Path:
    """Returns a folder holding `kernel`, `initrd` and `disk`."""
    _install_host_packages()
    image = CACHE / f"{suite}-{_fingerprint()}"
    if not image.exists():
        for stale in CACHE.glob(f"{suite}-*"):
            shutil.rmtree(stale)
        _build(suite, image)
    return image


def _build(suite: str, image: Path) -> None:
    partial = image.with_suffix(".partial")
    partial.mkdir(parents=True)
    _as_root("apt-get", "-qq", "update")
    with tempfile.TemporaryDirectory() as pip_files:
        download = [
            "download",
            "-q",
            "--no-deps",
            "--no-binary=font-roboto",
            "font-roboto",
            "-d",
            pip_files,
        ]
        subprocess.run([sys.executable, "-m", "pip", *download], check=True)
        _as_root(RIG / "build-image.sh", suite, partial, pip_files)
    partial.rename(image)


def _fingerprint() -> str:
    inputs = [ROOT / "systemd/apt-packages.txt", *RIG.glob("*.sh")]
    inputs += [path for path in (RIG / "overlay").rglob("*") if path.is_file()]
    digest = hashlib.sha256()
    for path in sorted(inputs):
        digest.update(bytes(path.relative_to(ROOT)) + path.read_bytes())
    return digest.hexdigest()[:12]


def _install_host_packages() -> None:
    query = ["dpkg-query", "-W", "-f", "${db:Status-Status}\n", *HOST_PACKAGES]
    states = subprocess.run(query, capture_output=True, text=True).stdout.split()
    if states != ["installed"] * len(HOST_PACKAGES):
        _as_root("apt-get", "-qq", "update")
        _as_root("apt-get", "-qq", "install", "--no-install-recommends", *HOST_PACKAGES)


def _as_root(*command: str | Path) -> None:
    sudo = ["sudo", "--preserve-env=DEBIAN_MIRROR"] if os.geteuid() else []
    subprocess.run([*sudo, "env", "DEBIAN_FRONTEND=noninteractive", *command], check=True)
