"""Push as a phone sets it, through the protocol and the whole daemon."""

import time

import pytest

from device.store import deletion
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App
from tests.device.phone.test_upkeep import MOTION, VERDICTS_T


@pytest.fixture
def app(tmp_path, server):
    app = App(Worn(tmp_path, MOTION), "A", "name Ann Lee")
    # First of all, since the default is a public server.
    assert app.ask(f"push server {server.url}", "push")["server"] == server.url
    return app


def wait_for(app, server, count):
    give_up_s = time.monotonic() + 20
    while len(server.messages) < count and time.monotonic() < give_up_s:
        time.sleep(0.02)
        app.worn.step()
    return server.titles


def test_push_is_turned_on_tested_and_turned_off(app, server):
    assert app.ask("push test")["text"] == "push is off"
    assert "kinds of message" in app.ask("push kinds jokes")["text"]
    assert app.ask("push kinds Summary, faults", "push")["kinds"] == ["faults", "summary"]
    push = app.ask("PUSH ON", "push")
    assert (push["on"], set("".join(push["qr"]))) == (True, {"0", "1"})
    app.say("push test")
    assert wait_for(app, server, 1) == ["armcoach"]
    assert push["link"] == f"{server.url}/{server.messages[0]['topic']}"
    app.listen(VERDICTS_T[1])
    assert wait_for(app, server, 2) == ["armcoach", "Ann: Throw 2"]
    assert app.ask("push off", "push")["link"] is None
    assert app.ask("push on", "push")["link"] not in (None, push["link"])


def test_limiting_a_phone_warns_of_its_link_and_a_new_link_leaves_the_old_one_silent(app, server):
    App(app.worn, "B")
    assert "warning" not in app.ask("allow B read Ann Lee", "phones")
    assert app.ask("push renew", "push")["link"] is None  # it does not turn push on
    old = app.ask("push on", "push")["link"]
    assert "link" in app.ask("allow B read Ann Lee", "phones")["warning"]
    new = app.ask("push renew", "push")["link"]
    app.listen(VERDICTS_T[1])
    assert wait_for(app, server, 1) == ["Ann: Throw 2"]
    assert f"{server.url}/{server.messages[0]['topic']}" == new != old


def test_the_wifi_is_asked_for_once_a_minute_while_messages_cannot_get_out(app, server):
    wifi, server.refusal = app.worn.parts.wifi, (503, "{}")
    app.say("push on")
    app.listen(2)
    assert wifi.reconnects == 0
    app.say("push test")
    give_up_s = time.monotonic() + 20
    while not wifi.reconnects and time.monotonic() < give_up_s:
        time.sleep(0.02)
        app.worn.step()
    assert app.worn.wait(5).parts.wifi.reconnects == 1


def test_a_deletion_that_a_power_cut_broke_off_pushes_nothing(app, server, tmp_path, monkeypatch):
    server.refusal = 503, "{}"
    app.say("push on")
    app.listen(VERDICTS_T[1])
    monkeypatch.setattr(deletion, "SLICE_EVENTS", 0)  # it never gets any further
    app.say("delete Ann Lee")
    server.refusal = None
    again = App(Worn(tmp_path, still(20)))
    push = again.ask("push", "push")
    assert (push["on"], push["waiting"], server.titles) == (True, False, [])
