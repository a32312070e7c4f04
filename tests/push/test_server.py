"""The real server's limits and refusals."""

import subprocess

import pytest

from device.commands import SetPush
from device.phone.push.ntfy import _trust
from tests.push.rig import Rig, free_port
from tests.push.servers import until

pytestmark = pytest.mark.push
WORKLOAD = SetPush(kinds=frozenset(["workload"]))


@pytest.mark.parametrize("name", ["李明", "Zoë", "سارة", "**Sam**", '"<b>{{x}}\\n'])
def test_a_name_arrives_as_plain_text(start_ntfy, tmp_path, name):
    ntfy = start_ntfy()
    rig = Rig(tmp_path, ntfy.url)
    rig.throw("elbow_too_low", player=f"{name} Lee")
    rig.settle()
    (message,) = ntfy.messages()
    assert message["title"] == f"{name}: Throw 1"
    assert "content_type" not in message


def test_the_link_from_the_page_leads_to_the_test_message(start_ntfy, tmp_path):
    ntfy = start_ntfy()
    rig = Rig(tmp_path, ntfy.url, topic="")
    rig.push.change(SetPush(on=True))
    rig.push.send_test()
    rig.settle()
    assert ntfy.titles(rig.push.describe()["link"].removeprefix(f"{ntfy.url}/")) == ["armcoach"]


def test_https_needs_a_trusted_certificate(start_ntfy, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    make = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=club"
    subprocess.run([*make.split(), "-addext", "subjectAltName=IP:127.0.0.1"], check=True)
    place = f"127.0.0.1:{free_port()}"
    ntfy = start_ntfy(f"--listen-https={place}", "--key-file=key.pem", "--cert-file=cert.pem")
    rig = Rig(tmp_path, f"https://{place}")
    rig.throw("elbow_too_low")
    rig.wait(5)
    assert "certificate" in rig.push.describe()["failure"]
    assert ntfy.titles() == []
    monkeypatch.setenv("SSL_CERT_FILE", "cert.pem")
    _trust.cache_clear()
    request.addfinalizer(_trust.cache_clear)
    rig.wait(30)
    assert ntfy.titles() == ["Sam: Throw 1"]


def test_the_rate_limit_only_delays(start_ntfy, tmp_path):
    ntfy = start_ntfy("--visitor-request-limit-burst=2", "--visitor-request-limit-replenish=1s")
    rig = Rig(tmp_path, ntfy.url)
    rig.push.change(WORKLOAD)
    for number in range(6):
        rig.workload(text=str(number))
    failures = set()

    def has_sent_all():
        rig.wait(60, stride_s=60)
        failures.add(rig.push.describe()["failure"])
        return not rig.push.describe()["waiting"]

    until(has_sent_all)
    assert failures == {"The server asks for fewer messages.", None}
    ntfy.start()
    assert [message["message"][0] for message in ntfy.messages()] == list("012345")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--visitor-message-daily-limit=1"], "daily limit"),
        (["--auth-file=users.db", "--auth-default-access=deny-all"], "sign-in"),
        (["--message-size-limit=100"], "size limit"),
        (["--message-size-limit=250"], "size limit"),
        (["--disallowed-topics=a-secret-topic"], "does not allow that topic"),
    ],
)
def test_a_refusal_is_shown_and_loses_nothing(start_ntfy, tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    ntfy = start_ntfy(*options)
    rig = Rig(tmp_path, ntfy.url)
    rig.push.change(WORKLOAD)
    for number in range(3):
        rig.workload(text=str(number) * 260)
    rig.settle()
    assert cause in rig.push.problem.advice
    assert cause in rig.push.describe()["failure"]
    ntfy.start()
    rig.wait(1800, stride_s=1800)
    assert [message["message"][0] for message in ntfy.messages()] == list("012")
    assert rig.push.problem is None


def test_the_manuals_access_rule_lets_a_closed_server_take_a_phones_topic(start_ntfy, tmp_path):
    closed = [f"--auth-file={tmp_path}/users.db", "--auth-default-access=deny-all"]
    ntfy = start_ntfy(*closed, "--auth-access=*:armcoach-*:rw")
    rig = Rig(tmp_path, ntfy.url, topic="")
    rig.push.change(SetPush(on=True))
    rig.push.send_test()
    rig.settle()
    assert ntfy.titles(rig.push.describe()["link"].rsplit("/")[-1]) == ["armcoach"]
