"""Nothing is lost or repeated, whatever the server, the network or the card does."""

import json
import socket
import sqlite3

import pytest

from device.commands import SetPush
from device.phone.push import pace
from device.phone.push.gathering import GATHER_S
from device.phone.push.sender import GIVE_UP_S
from device.store.deletion import Deletion
from device.store.history.database import Store
from tests.push.rig import PATIENCE_S, TOPIC, free_port, request_threads

LOW = "elbow_too_low"


@pytest.mark.parametrize(
    ("refusal", "cause", "is_problem"),
    [
        ((200, "<html>Sign in</html>"), "other than ntfy", False),
        ((200, '{"ok": true}'), "other than ntfy", False),
        ((302, "", [("Location", "/portal")]), "other than ntfy", False),
        ((511, ""), "other than ntfy", False),
        ((502, "Bad gateway"), "HTTP 502", False),
        ((429, '{"code": 42901}'), "fewer messages", False),
        ((429, '{"code": 42908}'), "daily limit", True),
        ((301, "", [("Location", "/new")]), "moved", True),
        ((401, ""), "sign-in", True),
        ((403, json.dumps({"error": f"no {TOPIC}"})), "sign-in", True),
        ((404, f"no {TOPIC}"), "HTTP 404", True),
        ((413, ""), "size limit", True),
    ],
)
def test_a_failure_is_named_and_loses_nothing(rig, server, caplog, refusal, cause, is_problem):
    server.refusal = refusal
    rig.throw(LOW)
    rig.settle()
    shown = rig.push.describe()
    assert cause in shown["failure"]
    assert shown["waiting"]
    assert server.requests == 1
    assert bool(rig.push.problem) == is_problem
    assert TOPIC not in f"{shown['failure']} {rig.push.problem} {caplog.text}"
    server.refusal = None
    rig.wait(1800, stride_s=1800)
    assert server.titles == ["Sam: Throw 1 (earlier)"]
    shown = rig.push.describe()
    assert (shown["failure"], shown["waiting"], rig.push.problem) == (None, False, None)


def test_no_network_is_no_problem_and_a_corrected_server_gets_what_waited(rig, server, caplog):
    rig.start(f"http://127.0.0.1:{free_port()}")
    rig.throw(LOW)
    rig.wait(100)
    assert "no network" in rig.push.describe()["failure"]
    assert (rig.push.problem, caplog.text) == (None, "")
    rig.push.change(SetPush(server=server.url))
    rig.settle()
    assert server.titles == ["Sam: Throw 1"]


def test_https_to_a_server_without_it_is_named(rig, server):
    rig.start(server.url.replace("http:", "https:"))
    rig.push.send_test()
    rig.settle()
    assert "https" in rig.push.describe()["failure"]


def test_a_refusal_stands_while_other_failures_come_and_go(rig, server):
    server.refusal = 403, ""
    rig.throw(LOW)
    rig.settle()
    problem, server.refusal = rig.push.problem, (502, "")
    rig.wait(120)
    assert rig.push.problem == problem
    assert not problem.urgent


def test_tries_grow_rarer(rig, server):
    server.refusal = 429, ""
    rig.throw(LOW)
    rig.wait(5 + 10 + 20 + 40 + 79)
    assert server.requests == 5


def test_retry_after_is_obeyed_even_by_a_test_and_a_shutdown(rig, server):
    server.refusal = 429, "", [("Retry-After", "90")]
    rig.throw(LOW)
    rig.wait(85)
    rig.push.send_test()
    rig.push.close()
    assert server.requests == 1
    rig.wait(5)
    assert server.requests == 2


def test_a_backlog_keeps_inside_the_rate_limit(rig, server):
    rig.push.change(SetPush(kinds=frozenset(["workload"])))
    for number in range(pace.BURST + 5):
        rig.workload(title=str(number))
    rig.settle()
    assert len(server.messages) == pace.BURST
    rig.wait(3 * pace.REFILL_S)
    assert server.titles == [f"Sam: {number}" for number in range(pace.BURST + 3)]


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize("drops", ["receipts", "messages"])
def test_a_message_in_doubt_arrives_once(rig, server, drops, killed):
    server.drops = drops
    rig.throw(LOW)
    rig.settle()
    server.drops = ""
    if killed:
        rig.start()
    rig.wait(10)
    assert [title[:12] for title in server.titles] == ["Sam: Throw 1"]
    assert not rig.push.describe()["waiting"]


def test_a_server_that_cannot_be_asked_gets_a_replacement(rig, server):
    server.drops, server.look_up_status = "receipts", 403
    rig.throw(LOW)
    rig.settle()
    server.drops = ""
    rig.start()
    rig.settle()
    rig.throw(LOW)
    rig.settle()
    first, again, following = (message["sequence_id"] for message in server.messages)
    assert first == again != following


def test_an_earlier_try_is_not_taken_for_a_later_one_that_covers_more(rig, server):
    server.drops, server.look_up_status = "receipts", 403
    rig.throw(LOW)
    rig.settle()
    server.drops = "messages"
    rig.throw(LOW)
    rig.wait(2)
    server.drops, server.look_up_status = "", 200
    rig.wait(10)
    assert server.titles == ["Sam: Throw 1", "Sam: 2 throws with faults"]


def test_a_silent_server_is_given_up_on_and_its_thread_ends(rig):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        rig.start(f"http://127.0.0.1:{silent.getsockname()[1]}")
        rig.throw(LOW)
        rig.push.step(0)
        with silent.accept()[0] as held:
            held.recv(1)
            rig.push.step(GIVE_UP_S)
            assert "did not answer" in rig.push.describe()["failure"]
            for thread in request_threads():
                thread.join(PATIENCE_S)
            assert request_threads() == []


def test_closing_sends_what_was_being_gathered(rig, server):
    rig.push.change(SetPush(kinds=frozenset(["faults", "summary"])))
    for _ in range(3):
        rig.throw(LOW)
        rig.settle()
    rig.push.close()
    rig.summary()
    rig.push.close()
    rig.start()
    rig.wait(GATHER_S)
    assert server.titles[1:] == ["Sam: 2 throws with faults", "Sam: Practice summary: 1 throw"]


def test_nothing_more_goes_out_about_a_deleted_player(rig, server):
    server.refusal = 503, ""
    rig.throw(LOW)
    rig.throw(LOW, player="Ana")
    rig.settle()
    Deletion(rig.journal, rig.folder).begin(rig.journal.named("Sam Lee"), {})
    rig.push.drop_request()
    server.refusal = None
    rig.wait(GATHER_S)
    assert server.titles == ["Ana: Throw 2"]


@pytest.mark.parametrize(("broken", "sent_meanwhile"), [("write", 1), ("entries", 0)])
def test_a_bad_card_loses_nothing(rig, server, monkeypatch, broken, sent_meanwhile):
    def fail(*args, **keys):
        raise sqlite3.OperationalError("disk I/O error")

    with monkeypatch.context() as patch:
        patch.setattr(Store, broken, fail)
        rig.throw(LOW)
        rig.settle()
        assert len(server.messages) == sent_meanwhile
    rig.journal.save()
    rig.wait(GATHER_S)
    assert server.titles == ["Sam: Throw 1"]


def test_a_step_with_nothing_new_leaves_the_card_alone(rig):
    for _ in range(2):
        rig.throw(LOW)
        rig.settle()
    statements = []
    rig.journal._store.db.set_trace_callback(statements.append)
    rig.wait(GATHER_S - 1, stride_s=1)
    assert statements == []
    rig.wait(1)
    assert statements
