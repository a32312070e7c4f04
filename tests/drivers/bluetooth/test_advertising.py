import pytest
from dbus_fast import Message

from tests.drivers.bluetooth.scripted_bus import COACH, STRANGER, Rig, in_a_loop


class Controller:
    """Notes the longest interval of each advertisement that it takes, and "off" for its end."""

    def __init__(self, rig):
        self.rig, self.seen = rig, []
        self.takes_any = self.takes_interval = True
        rig.bus.call = self.call

    async def call(self, call):
        ask = Message(path=call.body[0], member="GetAll", signature="s", serial=1)
        ask.body = ["org.bluez.LEAdvertisement1"]
        interval = self.rig.bluez._answer(ask).body[0].get("MaxInterval")
        if call.member == "UnregisterAdvertisement":
            self.seen.append("off")
        elif not self.takes_any or (interval and not self.takes_interval):
            return Message.new_error(ask, "org.bluez.Error.Failed", "Invalid Parameters")
        else:
            self.seen.append(interval and interval.value)
        return Message.new_method_return(ask)


@pytest.mark.parametrize(("takes_interval", "longest_ms"), [(True, 211), (False, None)])
@in_a_loop
async def test_it_advertises_once_and_quickly_where_bluez_takes_an_interval(
    takes_interval, longest_ms
):
    rig = Rig()
    controller = Controller(rig)
    controller.takes_interval = takes_interval
    await rig.link.advertisement.keep_up()
    await rig.link.advertisement.keep_up()
    assert controller.seen == [longest_ms]


@in_a_loop
async def test_it_starts_again_after_anyone_connects_however_short_the_absence():
    rig = Rig(STRANGER)
    controller = Controller(rig)
    await rig.link.advertisement.keep_up()
    rig.set(STRANGER, Connected=False)
    rig.set(STRANGER, Connected=True)
    await rig.link.advertisement.keep_up()
    await rig.link.advertisement.keep_up()
    assert controller.seen == [211, "off", 211]


@in_a_loop
async def test_a_refusal_is_a_failure_only_once_the_phone_has_left(caplog):
    rig = Rig()
    controller, advertisement = Controller(rig), rig.link.advertisement
    await advertisement.keep_up()
    controller.takes_any = False
    rig.set(COACH, Connected=True)
    await advertisement.keep_up()
    await advertisement.keep_up()
    assert caplog.text.count("while a phone is connected") == 1
    rig.set(COACH, Connected=False)
    with pytest.raises(OSError, match="Invalid Parameters"):
        await advertisement.keep_up()
    controller.takes_any = True
    await advertisement.keep_up()
    assert controller.seen == [211, "off", 211]
