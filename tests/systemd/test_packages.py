"""The package, and what its install asks of apt and of the Pi."""

import re
import subprocess
import tomllib
from pathlib import Path

import pytest

from device import __version__
from drivers.bluetooth import kernel

ROOT = Path(__file__).parents[2]
DEBIAN_NAMES = {"pillow": "python3-pil", "font-roboto": "fonts-roboto-unhinted"}
# Has `have`, and offers anything but `absent`. The package's fields are its two arguments.
FAKE_APT = """
dpkg-query() { echo "<have installed><lack config-files><not-lack installed>"; }
dpkg-deb() { if [[ $3 == Depends ]]; then echo "${2%;*}"; else echo "${2#*;}"; fi; }
apt-cache() { [[ $2 == absent ]] || echo "  Candidate: 1.0"; }
apt-get() { echo "apt-get $*"; }
"""


def test_apt_supplies_every_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = {re.match(r"[\w.-]+", line)[0] for line in project["dependencies"]}
    listed = (ROOT / "systemd/apt-packages.txt").read_text().splitlines()
    assert {DEBIAN_NAMES.get(name, f"python3-{name}") for name in needed} <= set(listed)


@pytest.mark.parametrize(
    ("fields", "installed"),
    [("have:any (>= 3), lack;absent", "lack"), ("have;offered", "offered"), ("have;absent", None)],
)
def test_apt_is_asked_only_for_what_is_missing(installer_step, fields, installed):
    result = installer_step("install_dependencies", fields, setup=FAKE_APT)
    assert result.returncode == 0
    assert re.findall("--mark-auto install (.*)", result.stdout) == [installed] * bool(installed)
    assert ("update" in result.stdout) == ("lack" in fields)


@pytest.mark.parametrize(
    ("works", "cause"), [("false", "there is no network"), ("[[ $* == *update ]]", "free space")]
)
def test_a_failure_of_apt_says_what_to_check(installer_step, works, cause):
    setup = FAKE_APT + f"apt-get() {{ {works}; }}"
    result = installer_step("install_dependencies", "lack;", setup=setup)
    assert (result.returncode, cause in result.stderr) == (1, True)


def test_only_the_two_faulty_kernels_are_named():
    releases = "6.12.93+rpt-rpi-v6", "6.18.34+rpt-rpi-v8", "6.12.87+rpt", "6.18.37", "6.12.930"
    assert [bool(kernel.fault(each)) for each in releases] == [True, True, False, False, False]


@pytest.mark.parametrize("is_offered", [True, False])
def test_a_faulty_kernel_is_upgraded_or_named(installer_step, tmp_path, is_offered):
    setup = f"""
        cd '{tmp_path}'; echo 1 >version; REBOOT_NEEDED=reboot
        kernel_fault() {{ echo "It cannot advertise."; }}
        dpkg-query() {{ echo "linux-image-rpi-v6 $(<version) installed"; }}
        apt-get() {{ [[ $* != *linux-image-rpi-v6 ]] || echo {1 + is_offered} >version; }}"""
    result = installer_step("upgrade_faulty_kernel", setup=setup)
    assert (result.returncode, (tmp_path / "reboot").exists()) == (0, is_offered)
    assert ("warning: It cannot advertise." in result.stderr) != is_offered


@pytest.mark.parametrize("model", ["Zero 2 W Rev 1.0", "4 Model B"])
def test_wpa3_is_turned_off_on_a_zero_alone(installer_step, tmp_path, model):
    (tmp_path / "model").write_text(f"Raspberry Pi {model}\0")
    setup = f"cd '{tmp_path}'; MODEL=model WIFI_OPTIONS=options REBOOT_NEEDED=reboot"
    assert installer_step("prepare_wifi", setup=setup).returncode == 0
    assert (tmp_path / "options").exists() == (tmp_path / "reboot").exists() == ("Zero" in model)
    assert installer_step("prepare_wifi", setup=setup).stdout == ""


@pytest.mark.package
def test_the_package_is_clean_and_the_same_each_time(tmp_path):
    def build(folder):
        command = ["env", "PAGE=https://coach.test/a/", ROOT / "systemd/package/build.sh", folder]
        return Path(subprocess.check_output(command, text=True).strip())

    deb = build(tmp_path / "one")
    assert deb.name == f"armcoach_{__version__}_all.deb"
    assert deb.read_bytes() == build(tmp_path / "two").read_bytes()
    subprocess.run(["lintian", "--allow-root", "--fail-on", "error,warning", deb], check=True)
    subprocess.run(["dpkg-deb", "--extract", deb, tmp_path / "root"], check=True)
    settings = (tmp_path / "root/usr/share/armcoach/device/settings.toml").read_text()
    assert tomllib.loads(settings)["bluetooth"]["page"] == "https://coach.test/a/"


def test_packages_that_dpkg_cannot_finish_are_left_to_apt(installer_step):
    result = installer_step(
        "repair_packages", setup=FAKE_APT + "dpkg() { echo cut; false; }; lslocks() { :; }"
    )
    assert (result.returncode, "--no-remove --fix-broken install" in result.stdout) == (0, True)


def test_it_waits_for_another_install_and_then_says_so(installer_step):
    setup = (
        "lslocks() { echo /var/lib/dpkg/lock-frontend; }; sleep() { SECONDS=$((SECONDS + 99)); }"
    )
    result = installer_step("wait_for_dpkg", setup=setup)
    assert (result.returncode, "another program is installing" in result.stderr) == (1, True)


def test_a_removal_leaves_a_builders_own_files(installer_step, tmp_path):
    (tmp_path / "notes.txt").touch()
    (tmp_path / "current").symlink_to("nowhere")
    setup = f"OLD_HOME='{tmp_path}' OLD_COMMAND='{tmp_path}/none'"
    assert installer_step("remove_old_links", setup=setup).returncode == 0
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]
