"""Runs in the guest as a coach and a parent, whose BLE phones are connected at the same time.

usage: two_phones.py. It prints what each heard as JSON.
"""

import asyncio
import json
from contextlib import asynccontextmanager, closing

import bluetooth
from handset import (
    BLE_PHONE,
    CLASSIC_PHONE,
    RX,
    SECOND_BLE_PHONE,
    TX,
    Heard,
    Phone,
    ble_client,
    is_armcoach,
    parsed,
    stored,
    until,
)

from drivers.bluetooth import bluez as dbus
from drivers.bluetooth.bluez import ADAPTER

OPEN, LINES, BELL = (f"5d1f000{n}-8a0b-4f4e-9b7a-3c2e61a7c0de" for n in (2, 3, 4))
PARENT_HOLDS_SEQ = 3
SDP_PSM = 1


class Mail(Heard):
    def __init__(self, client):
        super().__init__()
        self.client, self.rings, self.rung = client, set(), asyncio.Event()

    def ring(self, _, data):
        self.rings.add(bytes(data).hex())
        self.rung.set()

    async def collect(self):
        while await self.rung.wait():
            self.rung.clear()
            while data := await self.client.read_gatt_char(LINES):
                self.add(data)

    async def say(self, line):
        await self.client.write_gatt_char(LINES, f"{line}\n".encode(), response=True)

    async def reaches(self, seq):
        await until(lambda: self.events and self.events[-1]["seq"] >= seq)


@asynccontextmanager
async def mailbox(client, since_seq):
    mail = Mail(client)
    await client.start_notify(BELL, mail.ring)
    await client.write_gatt_char(OPEN, b"\1", response=True)
    await mail.say(f"json\nsince {since_seq}")
    collecting = asyncio.create_task(mail.collect())
    try:
        yield mail
    except TimeoutError:
        if collecting.done():
            collecting.result()  # a failed read is the cause, so show that
        raise
    finally:
        collecting.cancel()
        await asyncio.gather(collecting, return_exceptions=True)


@asynccontextmanager
async def parent_visits(since_seq):
    async with (
        ble_client(is_armcoach, SECOND_BLE_PHONE) as phone,
        mailbox(phone, since_seq) as mail,
    ):
        yield mail


@asynccontextmanager
async def first_handle_taken(phone, spare):
    """btvirt delivers data under the sender's handle, so a link needs the same one at both ends.

    The parent's link is the device's second. This makes it the parent's second too.
    """
    await spare.bluez.set(spare.adapter, ADAPTER, "Discoverable", True)
    with closing(bluetooth.BluetoothSocket(bluetooth.L2CAP)) as link:
        link.bind((phone.address, 0))
        await asyncio.to_thread(link.connect, (spare.address, SDP_PSM))
        await spare.bluez.set(spare.adapter, ADAPTER, "Discoverable", False)
        yield


def replies(heard):
    messages = [parsed(line) for line in heard.lines if line[:1] == "{"]
    return [m["type"] for m in messages if "seq" not in m and m["type"] != "status"]


async def follow(coach_phone):
    async with mailbox(coach_phone, 0) as coach:
        async with parent_visits(PARENT_HOLDS_SEQ) as before:
            await asyncio.gather(coach.say("help"), before.say("load"))
            await until(lambda: replies(coach) and replies(before))
            await before.reaches(len(stored()) + 1)  # one as it happens
        left_seq = before.events[-1]["seq"]
        await coach.reaches(missed_seq := len(stored()) + 1)
        async with parent_visits(left_seq) as after:
            await after.reaches(missed_seq)
            await coach.reaches(after.events[-1]["seq"])
            seen = {
                "coach": coach.events,
                "parent": [before.events, after.events],
                "replies": [replies(coach), replies(before) + replies(after)],
                "rings": sorted(coach.rings | before.rings | after.rings),
            }
            return seen | await overhear(coach_phone, after)


async def overhear(coach_phone, parent):
    """The coach changes to a terminal app, and then the parent subscribes to Nordic UART too."""
    terminal, overheard = Heard(), Heard()

    async def ask(line):
        await coach_phone.write_gatt_char(RX, f"{line}\n".encode(), response=True)

    await coach_phone.start_notify(TX, lambda _, data: terminal.add(data))
    await ask("json\nload")
    await parent.say("help")
    await until(lambda: replies(terminal) and replies(parent))
    await parent.client.start_notify(TX, lambda _, data: overheard.add(data))
    await ask("help\nnonsense")
    await until(lambda: "error" in replies(terminal) and not parent.client.is_connected)
    return {
        "terminal": replies(terminal),
        "beside_terminal": replies(parent),
        "overheard": overheard.data.decode(errors="replace"),
    }


async def main():
    async with dbus.connected() as bluez:
        parent, spare = Phone(bluez, SECOND_BLE_PHONE), Phone(bluez, CLASSIC_PHONE)
        async with first_handle_taken(parent, spare), ble_client(is_armcoach, BLE_PHONE) as coach:
            print(json.dumps(await follow(coach)))


if __name__ == "__main__":
    asyncio.run(main())
