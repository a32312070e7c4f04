"""The real daemon, and a phone whose Bluetooth is bridged to the daemon's phone socket."""

import csv
import json
import socket
import time
from pathlib import Path

PATIENCE_S = 30


class Daemon:
    """What a running daemon has stored, and its socket."""

    def __init__(self, folder):
        self.socket_path = folder / "control/phone.sock"
        self.second_socket_path = folder / "control/phone2.sock"  # another phone's
        self.log_path = folder / "events.jsonl"

    @property
    def events(self):
        return [json.loads(line) for line in self.log_path.read_text().split("\n")[:-1]]

    @property
    def throws(self):
        return [event for event in self.events if event["type"] == "throw"]


class Radio:
    """The air between the page and one device. Its methods serve bluetooth.js."""

    def __init__(self, socket_path):
        self.socket_path = socket_path
        self.in_reach = True
        self.fading = False  # the link looks alive, but only half a line more gets through
        self.bytes_a_read = 8192  # fewer make it as slow as a real radio
        self.sent = b""
        self._socket = None

    def connect(self):
        self.disconnect()
        self._faded = False
        self._socket = socket.socket(socket.AF_UNIX)
        return self.in_reach and self._socket.connect_ex(str(self.socket_path)) == 0

    def disconnect(self):
        if self._socket:
            self._socket.close()
        self._socket = None

    def write(self, packet):
        self.sent += bytes(packet)
        try:
            return bool(self._socket and self._socket.send(bytes(packet)))
        except OSError:
            return False

    def read(self):
        """The bytes that have arrived, or None once the link is dead."""
        if not (self._socket and self.in_reach):
            return None
        try:
            data = self._socket.recv(self.bytes_a_read, socket.MSG_DONTWAIT)
        except BlockingIOError:
            return []
        except OSError:
            return None
        if data and self.fading:
            data, self._faded = b"" if self._faded else data[:30], True
            return list(data)
        return list(data) or None


class Phone:
    """The coach page in a browser context of its own."""

    def __init__(self, context, url):
        self.context, self.url = context, url
        self.radios, self.requests, self.errors = [], [], []
        context.on("request", lambda request: self.requests.append(request.url))
        self.page = context.new_page()
        self.page.set_default_timeout(PATIENCE_S * 1000)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self._note_blocked)

    def _note_blocked(self, message):
        # A request that the page's own policy blocks never shows as a request.
        if "Content Security Policy" in message.text:
            self.errors.append(message.text)

    def open(self, bluetooth=True):
        if bluetooth:
            self.page.expose_function("radioChosen", lambda: str(len(self.radios) - 1))
            self.page.expose_function(
                "radioCall", lambda at, name, *args: getattr(self.radios[int(at)], name)(*args)
            )
            self.page.add_init_script(path=Path(__file__).with_name("bluetooth.js"))
        else:
            self.page.add_init_script("delete Navigator.prototype.bluetooth")
        self.page.add_init_script(path=Path(__file__).with_name("alerts.js"))
        self.page.goto(self.url)
        self.until(lambda: self.page.evaluate("Boolean(navigator.serviceWorker.controller)"))
        return self

    def add(self, socket_path):
        """Taps "Add device", and returns the new card and its radio."""
        self.radios.append(Radio(socket_path))
        card = self.page.locator(".card").nth(self.page.locator(".card").count())
        self.page.get_by_role("button", name="Add device").click()
        card.wait_for(state="attached")
        return card, self.radios[-1]

    def go(self, tab, title=None):
        """Taps a tab, and opens and returns the panel with that title."""
        self.page.get_by_role("navigation").get_by_role("button", name=tab).click()
        if title is None:
            return None
        heading = self.page.get_by_role("heading", name=title, exact=True)
        panel = self.page.locator(".panel:visible").filter(has=heading)
        if panel.get_attribute("open") is None:
            panel.locator("summary").click()
        return panel

    @property
    def tabs(self):
        return self.page.locator("nav button:visible").all_inner_texts()

    @property
    def panels(self):
        return self.page.locator(".panel:visible > summary").all_inner_texts()

    @property
    def dialog(self):
        return self.page.get_by_role("dialog")

    def add_player(self, name):
        tap(self.go("Player", "Player"), "Add a player")
        self.dialog.get_by_label("Name").fill(name)
        tap(self.dialog, "Next")
        tap(self.dialog, "Done")

    def until(self, condition):
        """Waits inside Playwright, since the bridge is served only from there."""
        deadline = time.monotonic() + PATIENCE_S
        while not (result := condition()):
            assert time.monotonic() < deadline, "waited in vain"
            self.page.wait_for_timeout(50)
        return result

    def shows(self, locator, text):
        locator.filter(has_text=text).filter(visible=True).first.wait_for()

    @property
    def raised(self):
        """The title of every notification so far."""
        return self.page.evaluate("raised")

    @property
    def tray(self):
        """The notifications that the browser itself now holds."""
        return self.page.evaluate("readTray()")

    def download(self, within, button):
        with self.page.expect_download() as download:
            tap(within, button)
        return download.value.path()

    def save_csv(self):
        self.go("Today")
        return csv_rows(self.download(self.page, "Save CSV"))


def tap(within, button):
    within.get_by_role("button", name=button, exact=True).click()


def fill(within, values):
    for label, value in values.items():
        within.get_by_label(label).fill(str(value))


def csv_rows(path):
    text = path.read_bytes().decode()
    assert text.startswith("\ufeff")
    return list(csv.DictReader(text[1:].splitlines()))
