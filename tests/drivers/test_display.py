import errno
from functools import partial

import pytest
from luma.core.error import DeviceNotFoundError
from PIL import Image

from device.ui import screens
from drivers import display
from drivers.display import Display, DisplayConfig
from drivers.simulated.clock import SimulatedClock
from drivers.simulated.gpio import SimulatedGpio
from drivers.simulated.i2c import SimulatedBus
from drivers.simulated.oled import SimulatedOled, SimulatedSpi

CARD = screens.test_card("ssd1306")
OTHER = screens.message("Header", "Other picture", "Footer")


class Rig:
    def __init__(self, panel=None, **config):
        config = DisplayConfig(**config)
        self.clock = SimulatedClock()
        self.bus, gpio = SimulatedBus(self.clock), SimulatedGpio(self.clock)
        self.oled = self.bus.parts[0x3C] = SimulatedOled(panel or config.chip)
        spi = SimulatedSpi(self.oled, gpio, config.dc_pin)
        connect = partial(display.connect, config, lambda _: self.bus, lambda: gpio, spi)
        self.display = Display(config, connect, self.clock)

    def show(self, image, seconds=0.1):
        self.display.show(image)
        for _ in range(round(seconds / 0.1)):
            self.display.send(self.clock.now() + 0.1)
            self.clock.sleep(0.1)
        return self.oled.image.tobytes()


@pytest.mark.parametrize("chip", display.CHIPS)
@pytest.mark.parametrize("interface", ["i2c", "spi"])
def test_the_panel_holds_the_picture(chip, interface):
    rig = Rig(chip=chip, interface=interface)
    assert [rig.show(image) for image in (CARD, OTHER)] == [CARD.tobytes(), OTHER.tobytes()]


def test_it_can_be_worn_upside_down():
    turned = OTHER.transpose(Image.Transpose.ROTATE_180)
    assert Rig(upside_down=True).show(OTHER) == turned.tobytes()


@pytest.mark.parametrize(("chip", "panel"), [display.CHIPS, display.CHIPS[::-1]])
def test_the_card_loses_its_frame_on_the_wrong_chip(chip, panel):
    rig = Rig(panel, chip=chip)
    rig.show(CARD)
    sides = [rig.oled.image.crop((x, 0, x + 1, 64)).getextrema()[0] for x in (0, 127)]
    assert not all(sides)


def test_an_unchanged_picture_is_not_sent_again():
    rig = Rig()
    rig.show(CARD)
    rig.show(CARD.copy(), 4)
    assert rig.oled.frames == 1


def test_a_frame_stops_in_time_on_the_slowest_bus_and_goes_on_later():
    rig = Rig()
    rig.bus.speed_hz = 62_500
    rig.display.show(CARD)
    rig.display.send(0.05)
    assert 0.04 < rig.clock.now() <= 0.05
    assert rig.show(CARD, 0.3) == CARD.tobytes()


@pytest.mark.parametrize(("from_s", "kind"), [(0.0, DeviceNotFoundError), (0.02, OSError)])
def test_a_panel_that_fails_is_set_up_again_when_it_returns(from_s, kind):
    rig = Rig()
    rig.bus.fail(0x3C, errno.EREMOTEIO, from_s, 1.0)
    rig.show(CARD)
    assert isinstance(rig.display.error, kind)
    rig.oled.lose_power()
    assert rig.show(CARD, 3) == CARD.tobytes()
    assert rig.display.error is None


def test_a_panel_that_loses_power_under_a_still_picture_comes_back():
    rig = Rig()
    rig.show(CARD)
    rig.oled.lose_power()
    assert rig.show(CARD, 11) == CARD.tobytes()


def test_a_panel_that_times_out_is_left_alone_for_a_long_while():
    rig = Rig()
    rig.bus.fail(0x3C, errno.ETIMEDOUT, 0.0, 1e9)
    rig.show(CARD, 50)
    assert rig.clock.now() < 51.1
