import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import ExitStack, contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from models.synthetic.practice import Practice
from tests.browser.bridge import Daemon, Phone
from tests.helpers import as_csv

PAGE = Path(__file__).parents[2] / "device/phone/page"
CHROMIUM_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]


def find_chromium():
    for name in ("chromium", "chromium-browser", "google-chrome"):
        if path := shutil.which(name):
            return path
    if not shutil.which("apt-get"):
        pytest.fail("these tests need chromium on PATH")
    apt = ["sudo"] * (os.geteuid() != 0) + ["apt-get", "-qq"]
    subprocess.run([*apt, "update"], check=True)
    subprocess.run([*apt, "install", "-y", "chromium"], check=True)
    return shutil.which("chromium")


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def site(tmp_path):
    """A copy of the page, served from a subfolder as GitHub Pages does."""
    folder = shutil.copytree(PAGE, tmp_path / "site/armcoach")
    handler = partial(QuietHandler, directory=folder.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        server.folder, server.url = folder, f"http://127.0.0.1:{server.server_port}/armcoach/"
        yield server
        server.shutdown()


def zone_far_from_midnight():
    """Half an hour off UTC's hours, and with no change of day in the middle of a test."""
    return "America/St_Johns" if 12 <= time.gmtime().tm_hour < 22 else "Asia/Kolkata"


@contextmanager
def a_phone(browser, url):
    """Whatever a test does, no script may fail and no request may leave the site."""
    with browser.new_context(
        viewport={"width": 360, "height": 780},
        device_scale_factor=2,
        is_mobile=True,
        has_touch=True,
        locale="en-US",
        timezone_id=zone_far_from_midnight(),
        permissions=["notifications"],
    ) as context:
        phone = Phone(context, url)
        yield phone
        for radio in phone.radios:
            radio.disconnect()
    assert phone.errors == []
    assert [asked for asked in phone.requests if not asked.startswith(url)] == []


@pytest.fixture
def phone(browser, site):
    with a_phone(browser, site.url) as phone:
        yield phone


@pytest.fixture
def second_phone(browser, site):
    with a_phone(browser, site.url) as phone:
        yield phone


@pytest.fixture(scope="session")
def recording(tmp_path_factory):
    """A good throw, and one with the elbow not high enough."""
    path = tmp_path_factory.mktemp("browser") / "practice.csv"
    path.write_text(as_csv(Practice(seed=3).throw().throw("elbow_not_high_enough").record()))
    return path


@pytest.fixture
def start(recording):
    """Starts a daemon that plays the recording over and over. With no player it is blank."""
    with ExitStack() as stack:

        def start(player, *flags, speed=5, recording=recording, data=None):
            # Not tmp_path: a socket's path may have only about 100 bytes.
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            daemon = Daemon(folder)
            command = [sys.executable, "-m", "device", "run", "--json", "--simulate", recording]
            command += ["--loop", "--speed", str(speed), *flags]
            command += ["--player", player] if player else []
            command += ["--data-dir", data or folder / "data"]
            command += ["--control", daemon.socket_path.parent]
            log = stack.enter_context(daemon.log_path.open("w"))
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log)
            stack.enter_context(process)
            stack.callback(process.kill)
            return daemon

        yield start
