"""The daemon as a process, with the real server."""

import json
import re
import socket
from contextlib import closing

import pytest

from device.commands import SetPush
from models.synthetic.practice import Practice
from tests.helpers import as_csv, start_daemon
from tests.push.rig import PATIENCE_S, TOPIC, Rig, settings_text
from tests.push.servers import Network, until

pytestmark = pytest.mark.push


@pytest.fixture
def run(tmp_path):
    """Starts the daemon on a practice. Every kind of message has been chosen from a phone."""

    def start(server, practice, speed=0):
        if not (tmp_path / "data").exists():
            with closing(Rig(tmp_path / "data", server)) as rig:
                rig.push.change(SetPush(kinds=frozenset(["faults", "workload", "summary"])))
        (settings := tmp_path / "settings.toml").write_text(settings_text(server))
        (file := tmp_path / "practice.csv").write_text(as_csv(practice.record()))
        return start_daemon(tmp_path / "data", file, "--speed", speed, "--settings", settings)

    return start


def faulty(throws):
    practice = Practice(seed=3)
    for _ in range(throws):
        practice.throw("elbow_not_high_enough")
    return practice


def read_throws(daemon, count):
    events = map(json.loads, daemon.stdout)
    for _ in range(count):
        next(event for event in events if event["type"] == "throw")


def finish(daemon):
    out, _ = daemon.communicate(timeout=PATIENCE_S)
    assert daemon.returncode == 0
    return [json.loads(line) for line in out.splitlines()]


def told(messages):
    """Each throw's number and each summary, in the order in which they arrived."""
    found = []
    for message in messages:
        if "Practice summary" in message["title"]:
            found.append("summary")
        elif one := re.search(r"Throw (\d+)", message["title"]):
            found.append(int(one[1]))
        else:
            spans = re.search(r"not high enough: throws ([-\d, ]+)", message["message"])[1]
            for span in spans.split(", "):
                found += range(int(span.split("-")[0]), int(span.split("-")[-1]) + 1)
    return found


def stored(armcoach, folder):
    events = map(json.loads, armcoach("history", "--data-dir", folder, "--json").out.splitlines())
    return [e.get("count", "summary") for e in events if e["type"] in ("throw", "summary")]


def test_a_simulated_practice_is_all_there_when_the_daemon_exits(start_ntfy, run):
    ntfy = start_ntfy()
    with run(ntfy.url, faulty(6)) as daemon:
        finish(daemon)
    first, *_ = messages = ntfy.messages()
    assert first["title"] == "Player: Throw 1"
    assert re.match(r"Elbow is not high enough \(\d+°\)\. Elbow up at release\.", first["message"])
    assert told(messages) == [1, 2, 3, 4, 5, 6, "summary"]
    assert len(messages) == 3


def test_every_message_arrives_in_order_across_a_cut_and_a_kill(
    start_ntfy, run, armcoach, tmp_path
):
    ntfy = start_ntfy("--visitor-request-limit-burst=5000")
    with closing(Network(ntfy)) as network:
        with run(network.url, faulty(30), speed=10) as daemon:
            until(ntfy.messages)
            network.state = "cut"
            read_throws(daemon, 5)
            daemon.kill()
        with run(network.url, faulty(2)) as daemon:
            assert "warning" not in [event["type"] for event in finish(daemon)]
        assert told(ntfy.messages()) == [1]
        network.state = "up"
        with run(network.url, faulty(2)) as daemon:
            finish(daemon)
    assert told(ntfy.messages()) == stored(armcoach, tmp_path / "data")
    assert told(ntfy.messages()).count("summary") == 3


def test_a_kill_before_the_receipt_repeats_nothing(start_ntfy, run, armcoach, tmp_path):
    ntfy = start_ntfy("--visitor-request-limit-burst=5000")
    with closing(Network(ntfy)) as network:
        network.state = "one way"
        with run(network.url, faulty(30), speed=10) as daemon:
            until(ntfy.messages)
            daemon.kill()
        network.state = "up"
        with run(network.url, Practice().rest(2)) as daemon:
            finish(daemon)
    assert told(ntfy.messages()) == stored(armcoach, tmp_path / "data")


def test_a_server_that_never_answers_holds_up_no_verdict(start_ntfy, run, tmp_path, capfd):
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        run(f"http://127.0.0.1:{silent.getsockname()[1]}", faulty(4)) as daemon,
    ):
        silent.settimeout(PATIENCE_S)
        with silent.accept()[0] as held:
            read_throws(daemon, 4)
            # A daemon that had waited for the answer would have hung up before it went on.
            held.setblocking(False)
            with pytest.raises(BlockingIOError):
                list(iter(lambda: held.recv(4096), b""))
            finish(daemon)
    ntfy = start_ntfy()
    with run(ntfy.url, Practice().rest(2)) as daemon:
        finish(daemon)
    assert told(ntfy.messages()) == [1, 2, 3, 4, "summary"]
    assert TOPIC not in capfd.readouterr().err


def test_a_refusal_is_one_warning_that_keeps_the_topic_secret(start_ntfy, run, tmp_path, capfd):
    ntfy = start_ntfy(f"--auth-file={tmp_path}/users.db", "--auth-default-access=deny-all")
    with run(ntfy.url, faulty(4), speed=10) as daemon:
        events = finish(daemon)
    (warning,) = [event for event in events if event["type"] == "warning"]
    assert (warning["part"], warning["code"]) == ("push", "push_sign_in")
    logs = "".join(path.read_text() for path in (tmp_path / "data").rglob("*.log"))
    assert "sign-in" in logs
    assert TOPIC not in json.dumps(events) + logs + capfd.readouterr().err
