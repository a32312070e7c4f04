"""Where each dependency comes from."""

import re
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DEBIAN_NAMES = {"pillow": "pil", "pybluez": "bluez"}
# Has `have`, and offers anything but `absent`.
FAKE_APT = """
dpkg-query() { echo "<have installed><lack config-files><not-lack installed>"; }
apt-cache() { [[ $2 == absent ]] || echo "  Candidate: 1.0"; }
apt-get() { echo "apt-get $*"; }
"""


def names(lines):
    return {match[0].lower() for line in lines if (match := re.match(r"\w[\w.-]*", line))}


def listed(name):
    return names((ROOT / "systemd" / name).read_text().splitlines())


def test_apt_supplies_every_dependency_but_two():
    needed = names(tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    assert listed("pip-packages.txt") == {"anyascii", "font-roboto"}
    needed -= listed("pip-packages.txt")
    from_apt = {f"python3-{DEBIAN_NAMES.get(name, name)}" for name in needed}
    assert from_apt >= {"python3-numpy", "python3-pil"}
    assert from_apt <= listed("apt-packages.txt")


def test_pip_is_never_able_to_build_numpy_or_pillow():
    code = "".join(path.read_text() for path in (ROOT / "systemd").rglob("*.sh"))
    (call,) = re.findall(r"(?:-m pip|bin/pip|^\s*pip3?) .*", code, re.MULTILINE)
    assert "--no-deps --no-build-isolation" in call


@pytest.mark.parametrize(
    ("packages", "installed"),
    [("have lack ?absent", "lack"), ("have ?offered", "offered"), ("have ?absent", None)],
)
def test_apt_is_asked_only_for_what_is_missing(installer_step, tmp_path, packages, installed):
    (tmp_path / "list").write_text("# a comment\n\n" + packages.replace(" ", "\n"))
    result = installer_step("install_packages", tmp_path / "list", setup=FAKE_APT)
    assert result.returncode == 0
    asked = re.findall("--no-install-recommends (.*)", result.stdout)
    assert asked == ([installed] if installed else [])
    assert ("update" in result.stdout) == ("lack" in packages)


def test_a_failure_of_apt_says_what_to_check(installer_step, tmp_path):
    (tmp_path / "list").write_text("lack\n")
    setup = FAKE_APT + "apt-get() { return 100; }"
    result = installer_step("install_packages", tmp_path / "list", setup=setup)
    assert result.returncode == 1
    assert "Check the network" in result.stderr
