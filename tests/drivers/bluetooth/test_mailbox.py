import pytest

from tests.drivers.bluetooth.scripted_bus import COACH, PARENT, STRANGER, TEXT, Rig, in_a_loop


@in_a_loop
async def test_each_phone_reads_and_writes_its_own_lines_and_the_bell_tells_nothing():
    rig = Rig(COACH, PARENT)
    coach, parent = await rig.open(COACH), await rig.open(PARENT)
    await rig.write(COACH, "mailbox/lines", b"he")
    await rig.write(PARENT, "mailbox/lines", b"load\n")
    await rig.write(COACH, "mailbox/lines", b"lp\n")
    coach.send(b"one\n", mark=1)
    coach.send(b"two\n", mark=2)
    parent.send(b"seven\n", mark=7)
    await rig.settle()
    assert (coach.phone, list(coach.lines)) == ("ble/A", [b"help"])
    assert (parent.phone, list(parent.lines)) == ("ble/B", [b"load"])
    assert (rig.bus.rings, rig.bus.packets) == ([b"\0"], [])
    assert await rig.read(COACH) == b"one\ntwo\n"
    assert (coach.reached, parent.reached) == (2, None)
    assert await rig.read(PARENT) == b"seven\n"


@pytest.mark.parametrize(("mtu", "longest_bytes"), [(23, 21), (185, 183), (517, 512)])
@in_a_loop
async def test_a_read_is_as_long_as_it_can_be_without_starting_a_long_read(mtu, longest_bytes):
    rig, values = Rig(COACH), []
    (await rig.open(COACH)).send(TEXT)
    while value := await rig.read(COACH, mtu=mtu):
        values.append(value)
    assert (b"".join(values), max(map(len, values))) == (TEXT, longest_bytes)


@in_a_loop
async def test_a_long_read_goes_on_in_the_same_value():
    rig = Rig(COACH)
    (await rig.open(COACH)).send(TEXT)
    await rig.read(COACH, mtu=102)
    assert await rig.read(COACH, mtu=102, offset=63) == TEXT[63:100]
    assert await rig.read(COACH, mtu=102, offset=100) == b""
    assert await rig.read(COACH, mtu=102, offset=0) == TEXT[100:200]


@in_a_loop
async def test_the_bell_rings_once_for_a_phone_that_has_found_its_mailbox_empty():
    rig, rings = Rig(COACH), []
    connection = await rig.open(COACH)
    for reads in (0, 0, 1, 2):  # the last of them is the first to find nothing
        for _ in range(reads):
            await rig.read(COACH)
        connection.send(b"news\n")
        await rig.settle()
        rings.append(len(rig.bus.rings))
    assert rings == [1, 1, 1, 2]


@in_a_loop
async def test_opening_again_starts_afresh():
    rig = Rig(COACH)
    first = await rig.open(COACH)
    first.send(TEXT)
    await rig.read(COACH)
    (await rig.open(COACH)).send(b"hello\n")
    assert first.closed
    assert await rig.read(COACH) == b"hello\n"


@pytest.mark.parametrize("change", [{"Connected": False}, {"Trusted": False}])
@in_a_loop
async def test_a_phone_that_leaves_or_is_forgotten_loses_its_own_mailbox(change):
    rig = Rig(COACH, PARENT)
    coach, parent = await rig.open(COACH), await rig.open(PARENT)
    rig.set(PARENT, **change)
    await rig.settle()
    assert (coach.closed, parent.closed) == (False, True)


@in_a_loop
async def test_a_stranger_and_a_phone_that_has_not_opened_are_refused():
    rig = Rig(COACH, PARENT, STRANGER)
    (await rig.open(COACH)).send(TEXT)
    with pytest.raises(OSError, match="not confirmed"):
        await rig.open(STRANGER)
    for phone, cause in ((STRANGER, "not confirmed"), (PARENT, "not opened")):
        with pytest.raises(OSError, match=cause):
            await rig.read(phone)
        with pytest.raises(OSError, match=cause):
            await rig.write(phone, "mailbox/lines")


@in_a_loop
async def test_a_phone_that_changes_service_has_one_connection_at_a_time():
    rig = Rig(COACH)
    await rig.subscribe(COACH)
    await rig.open(COACH)
    assert [connection.closed for connection in rig.connections] == [True, False]
    await rig.write(COACH)
    await rig.settle()
    assert [connection.closed for connection in rig.connections] == [True, True, False]
