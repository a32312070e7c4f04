import pytest

from drivers.bluetooth import bluez, uart
from tests.drivers.bluetooth.scripted_bus import (
    ADAPTER,
    COACH,
    PARENT,
    STRANGER,
    TEXT,
    Rig,
    in_a_loop,
)


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(uart, "BYTES_PER_S", float("inf"))


async def terminal(rig):
    connection = await rig.subscribe(COACH)
    await rig.write(COACH)
    return connection


@pytest.mark.parametrize(
    ("options", "longest_bytes"),
    [(None, 20), ({}, 20), ({"mtu": 23}, 20), ({"mtu": 100}, 97), ({"mtu": 517}, uart.BURST_BYTES)],
)
@in_a_loop
async def test_packets_are_as_long_as_the_phone_is_known_to_take(options, longest_bytes):
    rig = Rig(COACH)
    connection = await rig.subscribe(COACH)
    if options is not None:
        await rig.write(COACH, **options)
    connection.send(TEXT)
    await rig.settle()
    assert b"".join(rig.bus.packets) == TEXT
    assert max(map(len, rig.bus.packets)) == longest_bytes


@in_a_loop
async def test_the_next_phone_does_not_inherit_long_packets():
    rig = Rig(COACH, PARENT)
    await rig.subscribe(COACH)
    await rig.write(COACH, mtu=517)
    rig.set(COACH, Connected=False)
    (await rig.subscribe(PARENT)).send(TEXT)
    await rig.settle()
    assert rig.connections[-1].phone == "ble/B"
    assert max(map(len, rig.bus.packets)) == 20


@in_a_loop
async def test_nothing_piles_up_or_counts_as_sent_while_bluetoothd_lags():
    rig = Rig(COACH)
    connection = await rig.subscribe(COACH)
    rig.bus.awake.clear()
    connection.send(b"first", mark=1)
    connection.send(TEXT, mark=2)
    await rig.settle()
    assert (rig.bus.packets, connection.reached) == ([b"first"], None)
    rig.bus.awake.set()
    await rig.settle()
    assert (b"".join(rig.bus.packets), connection.reached) == (b"first" + TEXT, 2)


@in_a_loop
async def test_a_bluetoothd_that_hangs_is_given_up(monkeypatch):
    monkeypatch.setattr(bluez, "CALL_TIMEOUT_S", 0)
    rig = Rig(COACH)
    connection = await rig.subscribe(COACH)
    rig.bus.awake.clear()
    connection.send(TEXT)
    await rig.settle()
    assert rig.bluez.lost == "bluetoothd does not answer"


@in_a_loop
async def test_a_phone_left_over_from_before_a_restart_is_dropped():
    rig = Rig(COACH, STRANGER)
    await rig.link.register()
    assert rig.bus.calls == [("Disconnect", COACH), ("RegisterApplication", ADAPTER)]


@in_a_loop
async def test_a_listener_gives_way_to_a_phone_that_writes_which_then_keeps_the_link():
    rig = Rig(COACH, PARENT, STRANGER)
    listener = await rig.subscribe(COACH)
    await rig.write(PARENT)
    await rig.settle()
    assert listener.closed
    assert rig.bus.dropped == {COACH}
    for phone, cause in ((COACH, "another phone"), (STRANGER, "not confirmed")):
        with pytest.raises(OSError, match=cause):
            await rig.write(phone)
    assert list(rig.connections[-1].lines) == [b"status"]


@in_a_loop
async def test_nothing_is_sent_until_a_second_subscriber_has_gone_each_time_that_it_comes():
    rig = Rig(COACH, PARENT)
    connection = await terminal(rig)
    await rig.subscribe(PARENT)
    for _ in range(2):  # the second time, BlueZ has kept its subscription
        rig.bus.packets.clear()
        rig.bus.calls.clear()
        rig.set(PARENT, Connected=True)
        connection.send(TEXT)
        await rig.run_tasks()  # even before the radio's loop has looked
        await rig.settle()
        assert (rig.bus.packets, rig.bus.dropped) == ([], {PARENT})
        rig.set(PARENT, Connected=False)
        await rig.settle()
        assert b"".join(rig.bus.packets) == TEXT
    assert rig.connections == [connection]


@pytest.mark.parametrize("link", ["mailbox", "classic"])
@in_a_loop
async def test_a_phone_on_another_link_is_no_obstacle(link):
    rig = Rig(COACH, PARENT, STRANGER)
    if link == "mailbox":
        await rig.open(PARENT)
    else:
        rig.on_classic.add("B")
    await rig.settle()
    (await terminal(rig)).send(TEXT)
    await rig.settle()
    assert (b"".join(rig.bus.packets), rig.bus.dropped) == (TEXT, set())


@in_a_loop
async def test_a_limited_phone_that_comes_second_is_turned_away_before_it_can_subscribe():
    rig = Rig(COACH)
    connection = await terminal(rig)
    rig.limited.add("B")
    rig.set(PARENT, Connected=True)
    connection.send(TEXT)
    await rig.settle()
    assert (rig.bus.packets, rig.bus.dropped) == ([], {PARENT})


@in_a_loop
async def test_a_limited_phone_that_came_first_keeps_its_mailbox():
    rig = Rig(COACH, PARENT)
    rig.limited.add("B")
    mailbox = await rig.open(PARENT)
    await rig.settle()
    (await rig.subscribe(COACH)).send(TEXT)
    with pytest.raises(OSError, match="another phone"):
        await rig.write(COACH)
    await rig.settle()
    assert (rig.bus.packets, rig.bus.dropped, mailbox.closed) == ([], {COACH}, False)


@in_a_loop
async def test_any_phone_is_a_rival_if_bluez_does_not_name_a_subscriber():
    rig = Rig(COACH, PARENT)
    connection = await terminal(rig)
    await rig.call("uart/tx", "StartNotify")
    connection.send(TEXT)
    await rig.settle()
    assert (rig.bus.packets, rig.bus.dropped) == ([], {PARENT})


@in_a_loop
async def test_a_phone_that_writes_before_it_subscribes_loses_nothing():
    rig = Rig(COACH)
    await rig.subscribe(PARENT)  # and has left
    await rig.write(COACH)
    rig.connections[-1].send(TEXT)
    await rig.settle()
    assert rig.bus.packets == []
    await rig.subscribe(COACH)
    await rig.settle()
    assert b"".join(rig.bus.packets) == TEXT
