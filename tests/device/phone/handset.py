"""A phone in the radio's place, talking to a daemon that the test steps."""

import base64
import gzip
import json
import time

from drivers.bluetooth.connection import Connection
from drivers.bluetooth.state import Phone


class Handset:
    def __init__(self, worn, *commands, name="ble/1"):
        self.worn, self.connection = worn, Connection(name, worn.clock.now)
        worn.daemon.radio.arrivals.append(self.connection)
        self.received = b""
        self.say(*commands)

    def say(self, *commands):
        start = len(self.lines)
        for command in commands:
            self.connection.feed(
                (command if isinstance(command, bytes) else command.encode()) + b"\r\n"
            )
        return self.listen(self.worn.clock.now() + 0.5).lines[start:]

    def listen(self, until_t):
        while self.worn.clock.now() < until_t:
            self.worn.step()
            while packet := self.connection.peek(20):
                self.received += packet
                self.connection.took(len(packet))
        return self

    @property
    def lines(self):
        return self.received.decode().splitlines()

    @property
    def objects(self):
        return [json.loads(line) for line in self.lines if line.startswith("{")]

    @property
    def numbers(self):
        in_text = [int(line.split()[0][1:]) for line in self.lines if line.startswith("#")]
        return in_text + [message["seq"] for message in self.objects if "seq" in message]


class App(Handset):
    """One that pairs as it comes, and speaks JSON."""

    def __init__(self, worn, address="A", *commands):
        radio, phone = worn.daemon.radio, Phone(address, f"Phone {address}")
        radio.phones += () if phone in radio.phones else (phone,)
        super().__init__(worn, "json", *commands, name=f"ble/{address}")

    @property
    def status(self):
        return [message for message in self.objects if message["type"] == "status"][-1]

    def ask(self, command, *types):
        """The first reply of one of these types, or the error. Slow work is on a real thread."""
        start, give_up_s = len(self.objects), time.monotonic() + 30
        self.say(command)
        while time.monotonic() < give_up_s:
            for message in self.objects[start:]:
                if message["type"] in (*types, "error"):
                    return message
            time.sleep(0.02)
            self.say()
        raise AssertionError(f"no reply to {command}")

    def fetch(self, command):
        """A file's header and its bytes."""
        start, header, data = len(self.objects), self.ask(command, "file"), b""
        while len(data) < header["bytes"]:
            self.say()
            chunks = [message for message in self.objects[start:] if message["type"] == "chunk"]
            data = b"".join(base64.b64decode(chunk["data"]) for chunk in chunks)
        return header, gzip.decompress(data) if header["gzip"] else data
