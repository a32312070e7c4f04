"""The Device tab, against the real daemon."""

import json
import re
import threading
from http.server import ThreadingHTTPServer

import pytest

from device.ui.qr import qr_rows
from tests.browser.bridge import fill, tap
from tests.browser.conftest import QuietHandler

pytestmark = pytest.mark.browser

# Whether the middle of each square of the drawn code is dark.
READ_QR = """svg => {
    const range = [...Array(svg.viewBox.baseVal.width).keys()];
    const isDark = (x, y) => svg.firstChild.isPointInFill(new DOMPoint(x + 0.5, y + 0.5));
    return range.map(y => range.map(x => Number(isDark(x, y))).join(""));
}"""


class Inbox(QuietHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response(self.server.status)
        self.end_headers()
        self.wfile.write(b'{"id": "1", "event": "message"}')
        self.server.messages.append(json.loads(body))


@pytest.fixture
def push_server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Inbox) as server:
        server.messages, server.status = [], 200
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield server
        server.shutdown()


def test_push_is_turned_on_tested_and_turned_off(phone, start, push_server, tmp_path):
    # The default server is a public one, so this daemon must never know it.
    settings = tmp_path / "settings.toml"
    settings.write_text(f'[push]\nserver = "{push_server.url}"\n')
    _, radio = phone.open().add(start("Ana", "--settings", settings, "--mode", "rehab").socket_path)
    panel = phone.go("Device", "Push to a locked phone")
    phone.shows(panel, "Push is off")
    assert panel.get_by_label("Server").input_value() == push_server.url
    fill(panel, {"Server": f"{push_server.url}/topic"})
    tap(panel, "Use this server")
    phone.shows(panel.locator(".error"), "leave out the topic")
    fill(panel, {"Server": push_server.url})
    tap(panel, "Use this server")
    phone.shows(panel, "Saved")

    tap(panel, "Turn push on")
    phone.shows(panel, "Push is on")
    link, in_app = (each.get_attribute("href") for each in panel.get_by_role("link").all())
    assert in_app.startswith("ntfy://")
    drawn = panel.get_by_role("img", name="QR code").evaluate(READ_QR)
    assert [row[4:-4] for row in drawn[4:-4]] == list(qr_rows(in_app))
    phone.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tap(panel, "Copy the topic")
    phone.shows(panel, "Copied")
    assert f"{push_server.url}/{phone.page.evaluate('navigator.clipboard.readText()')}" == link
    panel.get_by_label("The practice summary").check()
    phone.until(lambda: b"push kinds faults summary\n" in radio.sent)

    tap(panel, "Send a test message")
    phone.shows(panel, "The server has it")
    assert [f"{push_server.url}/{sent['topic']}" for sent in push_server.messages] == [link]
    push_server.status = 403
    tap(panel, "Send a test message")
    phone.shows(panel.locator(".error"), "Not sent yet")

    tap(panel, "Turn push off")
    tap(phone.dialog, "Turn off")
    phone.shows(panel, "Push is off")
    assert link not in phone.page.content()


def test_wifi_is_joined_and_its_password_kept_nowhere(phone, start):
    _, radio = phone.open().add(start("Ana", speed=1).socket_path)
    panel = phone.go("Device", "Wi-Fi")
    phone.shows(panel, "Not on a network")
    tap(panel, "Look for networks")
    tap(panel, "Simulated hotspot")
    assert panel.get_by_label("Network name").input_value() == "Simulated hotspot"
    fill(panel, {"Network name": "Pat’s  <phone>", "Password": "short"})  # noqa: RUF001
    tap(panel, "Join")
    phone.shows(panel.locator(".error"), "password")
    fill(panel, {"Password": "投" * 200})
    tap(panel, "Join")
    phone.shows(panel.locator(".error"), "too long to send")

    password = 'two  "spaces"'
    fill(panel, {"Password": password})
    tap(panel, "Join")
    phone.shows(panel.locator(".level"), "<phone>")
    assert json.dumps(password).encode() in radio.sent
    assert panel.get_by_label("Password").input_value() == ""
    assert "spaces" not in json.dumps(phone.context.storage_state())
    tap(panel, "Forget the network")
    tap(phone.dialog, "Forget")
    phone.shows(panel, "Not on a network")


def test_the_check_the_fit_check_and_switching_off(phone, start):
    daemon = start("Ana", speed=3)
    card, _ = phone.open().add(daemon.socket_path)
    phone.shows(phone.go("Device", "Check the device").locator("li.ok"), "orearm")

    report = phone.download(phone.page, "Save a report").read_text()
    assert ("Hz measured" in report, "Ana" in report) == (True, False)
    panel = phone.go("Device", "Table check")
    tap(panel, "Start the check")
    phone.shows(panel, " pod: ")
    tap(panel, "Stop")
    phone.shows(panel, "Start the check")

    tap(phone.go("Player", "How to wear it"), "Check the fit")
    phone.go("Today")
    phone.shows(card.locator(".task"), "Fit check")

    tap(phone.go("Device", "This device"), "Switch it off")
    tap(phone.dialog, "Switch off")
    phone.shows(phone.page.locator("#more"), "Not connected")


def test_the_battery_is_shown_and_its_warning_notified(phone, start):
    phone.open()  # first, so that the page is watching by the time the cell is low
    card, _ = phone.add(start("Ana", "--battery", "17", "--mode", "tasks", speed=20).socket_path)
    phone.until(lambda: "Ana: Battery is low" in phone.raised)
    phone.shows(card.locator(".warnings"), "Battery is low")
    assert re.fullmatch(r"Battery 1[0-5]%", card.locator(".battery").inner_text())
    bar = phone.go("Device", "This device").get_by_role("progressbar")
    assert 10 <= bar.evaluate("bar => bar.value") <= 15
