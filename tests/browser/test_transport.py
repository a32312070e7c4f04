"""The page's link by itself, in both of its ways, with a socket of the test's as the device."""

import json
import socket
import tempfile
from pathlib import Path

import pytest

from tests.browser.bridge import Radio

pytestmark = pytest.mark.browser

OPEN_LINK = """async (changes) => {
    Object.assign(air, changes);
    window.heard = [];
    window.states = [];
    window.link = await (await import("./js/link/ble.js")).chooseLink();
    link.open({
        connected: () => states.push("connected"),
        disconnected: () => states.push("disconnected"),
        received: (message) => heard.push(message),
    });
}"""
# About 1 kB each, with letters that packets will cut in two.
LONG_LINES = [{"type": "part", "n": n, "text": "Zoë 投 " * 100} for n in range(20)]


class FarEnd:
    def __init__(self, phone, listener):
        self.phone, self.listener, self.socket = phone, listener, None

    def link(self, **air):
        self.phone.page.evaluate(OPEN_LINK, air)
        self.accept(["connected"])

    def accept(self, states):
        self.phone.until(lambda: self.page("states") == states)
        self.close()
        self.socket, _ = self.listener.accept()

    def send(self, *messages):
        lines = [json.dumps(message, ensure_ascii=False) + "\n" for message in messages]
        self.socket.sendall("".join(lines).encode())

    def page(self, expression):
        return self.phone.page.evaluate(expression)

    def heard(self, count):
        self.phone.until(lambda: self.page("heard.length") >= count)
        return self.page("heard")

    def close(self):
        if self.socket:
            self.socket.close()


@pytest.fixture
def far(phone):
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        path = Path(folder, "phone.sock")
        listener.bind(str(path))
        listener.listen()
        phone.open().radios.append(Radio(path))
        far = FarEnd(phone, listener)
        yield far
        far.close()


@pytest.mark.parametrize(
    ("air", "way"),
    [({}, "mailbox"), ({"hasMailbox": False}, "uart"), ({"grantsOptionalServices": False}, "uart")],
)
def test_lines_cross_whole_in_both_directions_at_once_and_after_a_break(far, air, way):
    far.link(**air)
    far.send(*LONG_LINES)
    commands = [f"player {'Zoë' * 20}{n}" for n in range(5)]
    assert far.page(f"Promise.all({json.dumps(commands)}.map((c) => link.send(c)))") == [True] * 5
    assert far.socket.recv(4096).decode().splitlines() == commands
    assert far.heard(len(LONG_LINES)) == LONG_LINES

    far.socket.sendall(b'{"type": "half of a li')
    far.close()
    far.accept(["connected", "disconnected", "connected"])
    far.send({"type": "again"})
    assert far.heard(len(LONG_LINES) + 1)[len(LONG_LINES) :] == [{"type": "again"}]
    assert far.page("air.used") == [way, way]


def test_a_read_that_fails_ends_the_connection_and_leaves_no_spliced_line(far):
    far.link(readsToLose=1)
    far.send(*LONG_LINES[:2])
    far.accept(["connected", "disconnected", "connected"])
    far.send({"type": "again"})
    assert far.heard(1) == [{"type": "again"}]


def test_a_bell_that_overtakes_an_empty_answer_is_not_missed(far):
    far.link(emptyReadMs=1000)
    far.send({"type": "news"})
    assert far.heard(1) == [{"type": "news"}]


def test_a_quiet_mailbox_is_not_polled(far):
    far.link()
    far.phone.page.wait_for_timeout(500)
    assert far.page("air.reads") == 1
