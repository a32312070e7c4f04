"""Runs in the guest, and prints as JSON how fast each BLE service hands over the history."""

import asyncio
import json
import time

from handset import RX, TX, Heard, ble_client, is_armcoach, stored, until
from two_phones import mailbox


class Timed(Heard):
    """Its clock starts with the first event."""

    def __init__(self):
        super().__init__()
        self.arrivals = []

    def add(self, data):
        super().add(data)
        if self.arrivals or b'"seq"' in self.data:
            self.arrivals.append((time.monotonic(), len(data)))

    async def rate(self):
        last_seq = len(stored())
        await until(lambda: self.events and self.events[-1]["seq"] >= last_seq, 200)
        times_s, sizes = zip(*self.arrivals, strict=True)
        bytes_per_s = round(sum(sizes[1:]) / (times_s[-1] - times_s[0]))
        return {"bytes": sum(sizes), "longest_bytes": max(sizes), "bytes_per_s": bytes_per_s}


async def main():
    by_mailbox, by_uart, rates = Timed(), Timed(), {}
    async with ble_client(is_armcoach) as client:
        async with mailbox(client, 0) as mail:
            mail.add = by_mailbox.add
            rates["mailbox"] = await by_mailbox.rate()
        await client.start_notify(TX, lambda _, data: by_uart.add(data))
        await client.write_gatt_char(RX, b"json\nsince 0\n", response=True)
        rates["uart"] = await by_uart.rate()
    print(json.dumps(rates))


if __name__ == "__main__":
    asyncio.run(main())
