"""A history with push on it, whose clock the test moves."""

import socket
import threading
from functools import cache

from device.modes.coach.tally import Tally
from device.phone.push import Push
from device.settings import parse_settings
from device.store.dates import HostClock
from device.store.journal import Journal
from device.store.players import Player
from models.synthetic.practice import Practice
from tests.helpers import coach

TOPIC = "a-secret-topic"
NOON_UNIX_S = 1_781_870_400  # 2026-06-19, UTC
PATIENCE_S = 60.0  # only so that a broken test ends


def settings_text(server, topic=TOPIC):
    assert server.split("//")[1].startswith("127.0.0.1:")
    return f'[push]\nserver = "{server}"\ntopic = "{topic}"\n'


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@cache
def judged(*faults):
    (throw,) = [e for e in coach(Practice(seed=3).throw(*faults).record()) if e["type"] == "throw"]
    assert set(throw["faults"]) >= set(faults)
    return throw


def request_threads():
    return [thread for thread in threading.enumerate() if thread.name == "push"]


class Rig:
    def __init__(self, folder, server, topic=TOPIC, date_known=True):
        self.folder, self.now_s, self.throws = folder, 0.0, 0
        self._host = HostClock(
            "boot", lambda: self.now_s, lambda: NOON_UNIX_S + self.now_s, lambda: date_known
        )
        self.journal, self._server = None, server
        self.start(topic=topic)

    def start(self, server=None, topic=TOPIC):
        """As after a kill: the push that was running is told nothing."""
        if self.journal:
            self.journal._drop_store()
        self.journal = Journal(self.folder, self._host)
        self.journal.calendar.utc_offset_s = 0
        self.push = Push(self.journal, parse_settings(settings_text(server or self._server, topic)))

    def add(self, event, player="Sam Lee"):
        self.journal.keep(player := self.journal.named(player) or Player(player))
        return self.journal.add(player, {"t": self.now_s, **event})

    def throw(self, *faults, player="Sam Lee", **keys):
        self.throws += 1
        self.add({**judged(*faults), "count": self.throws, **keys}, player)

    def workload(self, code="near_limit", title="Near the pitch limit", text="70 of 75."):
        self.add({"type": "workload", "code": code, "title": title, "text": text})

    def warning(self, part, code, title):
        self.add({"type": "warning", "part": part, "code": code, "title": title, "text": "Mind."})

    def summary(self):
        tally = Tally()
        tally.add({**judged("elbow_too_low"), "count": 1})
        self.add(tally.summary(self.now_s, "asked", None))

    def settle(self):
        """Steps until nothing more happens without time going by."""
        quiet = 0
        while quiet < 3:
            read_seq = self.push._outbox and self.push._outbox._read_seq
            self.push.step(self.now_s)
            request = self.push._sender and self.push._sender._request
            if request:
                request.wait(PATIENCE_S)
                assert request.result
            has_read = read_seq != (self.push._outbox and self.push._outbox._read_seq)
            quiet = 0 if request or has_read else quiet + 1

    def wait(self, seconds, stride_s=5.0):
        self.settle()
        end_s = self.now_s + seconds
        while self.now_s < end_s:
            self.now_s = min(self.now_s + stride_s, end_s)
            self.settle()

    def close(self):
        if self.push._sender:
            self.push._sender.cancel()
        self.journal.close()
