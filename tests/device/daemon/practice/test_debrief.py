"""How a practice ends on the device."""

from device import commands
from device.daemon.practice import debrief
from device.modes.coach import screens
from tests.device.daemon.worn import Worn, still
from tests.device.modes.test_focus import LOW, verdict
from tests.device.phone.test_protocol import Handset


def thrown(folder, *throws):
    worn = Worn(folder, still(60)).until(0.2)
    for throw in throws:
        worn.daemon.publish(throw | {"t": worn.clock.now()})
    return worn


def summaries(worn):
    stored = worn.journal.after(0, 99)
    return [(e["player"], e["ended"], e["throws"]) for e in stored if e["type"] == "summary"]


def test_the_focus_follows_the_verdict_and_the_menu_ends_the_practice(tmp_path):
    worn = thrown(tmp_path, verdict(LOW), verdict(LOW))
    assert worn.wait(1).daemon.ui.view[0] is screens.verdict
    assert worn.wait(4).shows(screens.focus(worn.of_type("focus")[0]))
    worn.choose("End practice").wait(1)
    assert worn.shows(screens.summary(worn.of_type("summary")[0]))
    assert summaries(worn.close()) == [("Player", "asked", 2)]


def test_the_phone_sees_the_focus_and_ends_the_practice_once(tmp_path):
    phone = Handset(thrown(tmp_path, verdict(LOW), verdict(LOW)), "since 0")
    assert "#3 Focus: Elbow is too low. Elbow up behind you." in phone.lines
    phone.say("json")
    assert phone.objects[-1]["practice"]["focus"]["cue"] == "Elbow up behind you"
    phone.say("practice", "practice end", "practice end")
    types = [message["type"] for message in phone.objects[1:]]
    assert types == ["error", "status", "error", "summary"]
    assert phone.objects[2]["practice"] == {"throws": 0, "focus": None, "steadiness": []}


def test_each_player_is_compared_with_their_own_last_practice(tmp_path):
    thrown(tmp_path, verdict(LOW)).close()
    worn = thrown(tmp_path)
    for name in ("Other", "Player"):
        worn.daemon.obey(commands.SetPlayer(name))
        worn.daemon.publish(verdict())
    worn.close()
    assert summaries(worn) == [
        ("Player", "shutdown", 1),
        ("Other", "player", 1),
        ("Player", "shutdown", 1),
    ]
    assert [event["share"]["change"] for event in worn.of_type("summary")] == [None, 100]


def test_a_long_break_ends_it(tmp_path, monkeypatch):
    monkeypatch.setattr(debrief, "PRACTICE_BREAK_S", 5.0)
    worn = thrown(tmp_path, verdict())
    assert summaries(worn.wait(4)) == []
    assert summaries(worn.wait(2)) == [("Player", "break", 1)]


def test_a_practice_cut_short_is_summed_up_once(tmp_path):
    thrown(tmp_path, verdict()).close()
    thrown(tmp_path, verdict(LOW), verdict(LOW)).journal.close()
    worn = thrown(tmp_path)
    (summary,) = worn.of_type("summary")
    assert (summary["focus"], summary["share"]["change"]) == (LOW, -100)
    worn.journal.close()
    assert summaries(thrown(tmp_path).close())[1:] == [("Player", "power_loss", 2)]
