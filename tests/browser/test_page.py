"""The page with no daemon: offline, in the demo, and against scripted lines."""

import json
import os
import re
import socket
import tempfile
import time
from datetime import UTC, datetime

import pytest

from tests.browser.bridge import tap

pytestmark = pytest.mark.browser


def test_the_demo_runs_offline(phone, site):
    page = phone.open().page
    site.shutdown()
    site.server_close()
    phone.context.set_offline(True)
    page.reload()
    page.get_by_role("button", name="Try the demo").click()
    phone.shows(page.locator(".throws"), "5")

    assert page.get_by_text("made-up").is_visible()
    assert page.locator(".name").all_inner_texts() == ["Player 1", "Player 2"]
    assert page.locator(".steps li").count() == 12
    assert "5 of 85 game pitches" in page.locator(".pitches").all_inner_texts()
    page.get_by_role("button", name="End demo").click()
    assert page.locator(".card").count() == 0


def test_every_file_is_kept_for_offline_use(phone, site):
    kept = phone.open().page.evaluate(
        """async () => (await (await caches.open((await caches.keys())[0])).keys())
            .map(request => request.url)"""
    )
    files = {str(path.relative_to(site.folder)) for path in site.folder.rglob("*.*")}
    assert {url.removeprefix(site.url) for url in kept} == files - {"sw.js"} | {""}


def test_a_new_release_is_picked_up(phone, site):
    page = phone.open().page
    index = site.folder / "index.html"
    index.write_text(index.read_text().replace("<h1>armcoach", "<h1>newer"))
    os.utime(index, (time.time() + 5,) * 2)  # HTTP dates count whole seconds
    page.reload()
    assert page.inner_text("h1") == "armcoach"
    phone.until(lambda: "newer" in page.evaluate("async () => (await fetch('./')).text()"))
    page.reload()
    assert page.inner_text("h1") == "newer"


def test_a_browser_without_bluetooth_is_told_what_to_use(phone):
    page = phone.open(bluetooth=False).page
    assert re.search("Chrome on Android.*Bluefy", page.inner_text("#unsupported"))
    assert not page.get_by_role("button", name="Add device").is_visible()


def test_a_device_that_refuses_brings_the_pairing_hint(phone, tmp_path):
    card, _ = phone.open().add(tmp_path / "absent")
    phone.shows(card, "Not connected")
    assert "Pair a phone" in card.inner_text()


@pytest.fixture
def scripted(phone):
    """A card, its radio, and a function that sends it messages as a device would."""
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as server:
        server.bind(f"{folder}/phone.sock")
        server.listen()
        phone.open().page.clock.install()
        card, radio = phone.add(server.getsockname())
        phone.until(lambda: radio.sent)
        with server.accept()[0] as link:
            link.sendall(b'armcoach 1: hello\n"cut": 1}\n12\nnull\n')
            yield card, radio, lambda **keys: link.sendall(f"{json.dumps(keys)}\n".encode())


def stamp():
    return {"player": "Player 1", "time": datetime.now(UTC).isoformat(), "date_known": True}


def status(**keys):
    fixed = {"type": "status", "history_id": "a", "last_seq": 0, "age": 12, "arm": "right"}
    fixed |= {"mode": "coach", "modes": ["coach", "count"], "players": [], "problems": []}
    return fixed | stamp() | {"today": {"throws": 0}} | keys


def test_workload_trouble_and_unknown_events(phone, scripted):
    card, radio, send = scripted
    today = {"throws": 90, "serves": 0, "game_pitches": 85, "limit": 85, "rest_days": 4}
    problem = {"title": "Forearm sensor lost", "text": "Check its wires."}
    send(**status(today=today | {"resting": True}, in_game=True, problems=[problem]))
    for _ in range(2):
        send(type="workload", seq=1, code="limit", title="At the limit", text="Stop.", **stamp())
    send(type="action", seq=2, kind="throw", **stamp())
    send(type="novel", seq=3, say={"title": "Set 1", "lines": ["12 reps"]}, **stamp())
    phone.shows(card.locator(".latest"), "Set 1 · 12 reps")

    assert card.locator(".throws").inner_text() == "90"
    assert card.locator(".pitches").inner_text() == "85 of 85 game pitches · 4 rest days due"
    assert re.search("(?s)rest day.*At the limit.*sensor lost", card.inner_text())
    assert phone.raised == ["Player 1: At the limit"]

    card.get_by_label("In a game").click()
    card.get_by_label("Mode").select_option("count")
    phone.until(lambda: b"mode" in radio.sent)
    assert radio.sent.endswith(b"game off\nmode count\n")


def test_a_silent_link_is_asked_and_then_dropped(phone, scripted):
    card, radio, send = scripted
    send(**status())
    phone.until(lambda: b"since" in radio.sent)
    phone.page.clock.run_for(20_000)
    phone.until(lambda: radio.sent.count(b"json") == 2)
    assert "Out of reach" not in card.inner_text()
    phone.page.clock.run_for(10_000)
    phone.shows(card, "Out of reach")


def test_it_says_that_no_game_is_on_until_one_is(phone, scripted):
    card, _, send = scripted
    today = {"throws": 40, "game_pitches": 40, "limit": 85}
    send(**status(today=today, in_game=False, limit_awaits_game=True))
    send(type="workload", seq=1, code="game_paused", title="Game is paused", text="", **stamp())
    phone.shows(card, "Game is paused")
    assert "do not count toward the limit" in card.locator(".pitches").inner_text()

    send(**status(today=today, in_game=True, limit_awaits_game=False))
    phone.shows(card.locator(".about"), "in a game")
    assert not re.search("paused|do not count", card.inner_text())


def test_steadiness_is_shown_and_a_load_in_bare_nm_is_not(phone, scripted):
    card, _, send = scripted
    steady = ["Arm slot: 52 deg, give or take 2 (usually 50, give or take 4)"]
    practice = {"throws": 6, "focus": None, "steadiness": steady}
    send(**status(today={"throws": 6, "elbow_load_nm": 122}, practice=practice))
    phone.shows(card.locator(".steadiness"), steady[0])
    assert "Nm" not in card.inner_text()


def test_an_older_device_is_offered_only_what_it_knows(phone, scripted):
    _, radio, send = scripted
    send(**status(players=["Player 1"]))
    panel = phone.go("Player", "Player")
    assert phone.tabs == ["Today", "Player", "Device"]
    assert panel.locator("label:visible").all_inner_texts() == [
        "Who is wearing it",
        "Age",
        "Throwing arm",
    ]
    panel.get_by_label("Age").fill("999")
    tap(panel, "Save")
    phone.until(lambda: radio.sent.endswith(b"age 999\n"))
    send(**status(players=["Player 1"], today={"throws": 1}))  # unasked, so no answer
    send(type="error", text="age takes a number from 4 to 99")
    phone.shows(panel.locator(".error"), "Age takes a number")

    tap(panel, "Add a player")
    phone.dialog.get_by_label("Name").fill("Sam")
    tap(phone.dialog, "Next")
    phone.until(lambda: radio.sent.endswith(b"player Sam\n"))
    send(**status(player="Sam", players=["Player 1", "Sam"], age=None))
    tap(phone.dialog, "Done")
    phone.go("Device")
    assert phone.panels == ["This device"]


# Each line's direction in degrees from hanging, toward the throwing side of a right-hander.
READ_FIGURE = """figure => {
    const end = (line, n) => new DOMPoint(line["x" + n].baseVal.value, line["y" + n].baseVal.value)
        .matrixTransform(line.getScreenCTM());
    const deg = (a, b) => Math.round(Math.atan2(b.x - a.x, b.y - a.y) * 180 / Math.PI);
    const entry = line => [line.getAttribute("class"), deg(end(line, 1), end(line, 2))];
    return Object.fromEntries([...figure.querySelectorAll("line")].reverse().map(entry));
}"""


@pytest.mark.parametrize(("arm", "way"), [("right", 1), ("left", -1)])
def test_the_figures_have_the_judged_angles(phone, site, scripted, arm, way):
    card, _, send = scripted
    throw = json.loads((site.folder / "demo.json").read_text())[0]
    throw["angles"] = {"stride_elevation": 112, "cocking_elevation": 95, "cocking_flexion": 40}
    throw["angles"]["release_elevation"] = 100
    throw["faults"] = ["forearm_flyout"]
    for number, verdict in {2: "unknown", 3: "fault", 6: "unknown"}.items():
        throw["steps"][number - 1]["status"] = verdict
    send(**status(arm_in_use=arm))
    send(**throw, seq=1, **stamp())
    phone.shows(card.locator(".cocking"), "Bend 40°, min 65°")

    stride, cocking, release, finish = (
        f.evaluate(READ_FIGURE) for f in card.locator("figure").all()
    )
    assert (stride["upper unknown"], stride["limit"]) == (112 * way, 110 * way)
    assert cocking == {"upper ok": 95 * way, "forearm fault": 135 * way, "limit": 65 * way}
    assert (release["upper ok"], release["limit"]) == (100 * way, 68 * way)
    assert finish == {}
    assert "not measured" in card.locator(".follow_through").inner_text()


def test_pocket_mode_ends_only_with_a_slide(phone, scripted):
    tap(phone.page, "Pocket mode")
    box = phone.dialog.get_by_role("slider").bounding_box()
    left, right, y = box["x"] + 5, box["x"] + box["width"] - 2, box["y"] + box["height"] / 2
    mouse = phone.page.mouse
    mouse.click(right, y)
    assert phone.dialog.is_visible()
    mouse.move(left, y)
    mouse.down()
    mouse.move(right, y, steps=8)
    mouse.up()
    phone.dialog.wait_for(state="detached")


def test_the_demo_has_progress_to_print_and_share(phone):
    page = phone.open().page
    tap(page, "Try the demo")
    phone.shows(phone.go("Train", "Rehab plan"), "2 sets of 10")
    assert phone.panels == ["Rehab plan", "Coaching limits"]
    panel = phone.go("Progress", "Progress")
    phone.shows(panel, "all of this is made up")
    words = panel.locator(".sheet").inner_text().split()

    page.evaluate(
        """() => Object.assign(navigator, {
            canShare: () => true,
            share: async ({ files }) => void (window.shared = await files[0].text()),
        })"""
    )
    tap(panel, "Share")
    shared = phone.until(lambda: page.evaluate("window.shared"))
    assert not re.search("<script|<link|src=|url\\(", shared)
    alone = phone.context.new_page()
    alone.set_content(shared)
    assert alone.inner_text("body").split() == words
    assert (
        alone.locator(".beyond").first.evaluate("e => getComputedStyle(e).fill") != "rgb(0, 0, 0)"
    )

    page.emulate_media(media="print")
    assert page.inner_text("body").split() == words
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="Letter"))) == 1
