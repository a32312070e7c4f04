"""Runs in the guest under the unit's hardening, and prints what it was allowed to do."""

import errno
import json
import os
import socket
import subprocess
from pathlib import Path

from smbus2 import SMBus


def i2c():
    with SMBus(max(int(node.name[4:]) for node in Path("/dev").glob("i2c-*"))) as bus:
        bus.read_byte_data(0x68, 0x75)


def bluez():
    call = "busctl get-property org.bluez /org/bluez/hci0 org.bluez.Adapter1 Address"
    subprocess.run(call.split(), check=True, stdout=subprocess.DEVNULL)


def outcome(action):
    try:
        action()
    except OSError as error:
        return errno.errorcode[error.errno]
    return "ok"


ACTIONS = {
    "i2c": i2c,
    "gpio": lambda: os.open("/dev/gpiochip9", os.O_RDWR),
    "spi": lambda: os.open("/dev/spidev9.0", os.O_RDWR),
    "bluez": bluez,
    "rfcomm": lambda: socket.socket(socket.AF_BLUETOOTH, proto=socket.BTPROTO_RFCOMM),
    "pipe in working directory": lambda: (os.mkfifo("pipe"), os.unlink("pipe")),
    "internet socket": lambda: socket.socket(socket.AF_INET),
    "netlink socket": lambda: socket.socket(socket.AF_NETLINK, socket.SOCK_RAW),
    "write outside": lambda: Path("/srv/open/probe").touch(),
    "read homes": lambda: os.listdir("/home"),
}

if __name__ == "__main__":
    print(json.dumps({name: outcome(action) for name, action in ACTIONS.items()}))
