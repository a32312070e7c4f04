"""Each operation on a file system that really is full or read-only.

A change is refused and leaves nothing, or waits with a warning and is stored once it can be.
"""

import base64
import shutil
import subprocess
from contextlib import suppress

import pytest

from device.store.folder import changing
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App
from tests.device.phone.test_upkeep import MOTION, RECORDS, VERDICTS_T
from tests.device.report.test_merge import RELEASED
from tests.device.store.test_kill_at_every_write import held, two_players

pytestmark = pytest.mark.mounts

EXPORT = sorted((RELEASED / "2").glob("*.zip"))[0]
CAUSES = {"full": "is full", "read-only": "is read-only"}
PAGE_BYTES = 4096


class Card:
    def __init__(self, root):
        self._root, self.folder = root, root / "armcoach"

    def spoil(self, fault, free_bytes=0):
        if fault == "read-only":
            subprocess.run(["mount", "-o", "remount,ro", self._root], check=True)
            return
        with (self._root / "filler").open("wb", buffering=0) as filler:
            with suppress(OSError):
                while True:
                    filler.write(bytes(1 << 20))
            filler.truncate(filler.tell() - free_bytes)

    def mend(self):
        subprocess.run(["mount", "-o", "remount,rw", self._root], check=True)
        (self._root / "filler").unlink(missing_ok=True)

    @property
    def files(self):
        paths = (path for path in self.folder.rglob("*") if path.is_file())
        return {path for path in paths if path.suffix not in (".db-shm", ".db-wal")}


@pytest.fixture(scope="module")
def used(tmp_path_factory):
    folder = tmp_path_factory.mktemp("used") / "armcoach"
    app = two_players(folder)
    App(app.worn, "B")
    app.say("age 12", "plan set scaption 2 10")
    app.worn.close()
    return folder


@pytest.fixture
def card(tmp_path, used):
    (root := tmp_path / "card").mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=64m", "card", root]
    if (result := subprocess.run(mount, capture_output=True, text=True)).returncode:
        pytest.skip(f"nothing can be mounted here: {result.stderr}")
    card = Card(root)
    shutil.copytree(used, card.folder)
    yield card
    subprocess.run(["umount", "--lazy", root], check=True)


@pytest.fixture
def sound(tmp_path, used):
    """The same data on a card with nothing wrong."""
    return shutil.copytree(used, tmp_path / "sound/armcoach")


def stored(folder):
    players = held(folder)
    with changing(folder) as journal:
        state = journal.state | {"game": bool(journal.state.get("game"))}
        # A phone's place in the events moves with the warning.
        state = str(sorted(item for item in state.items() if not item[0].startswith("phone:")))
        for player in journal.players.values():
            state = state.replace(player.id, player.name)
    return players, state


def owner(folder, motion=None, settings=""):
    app = App(Worn(folder, still(120) if motion is None else motion, settings))
    App(app.worn, "B")
    return app


def send(app, command):
    """Returns the refusal, if there is one."""
    start = len(app.objects)
    if command == "merge":
        data = EXPORT.read_bytes()
        for at in range(0, len(data), 400):
            app.say(f"upload {at} {base64.b64encode(data[at : at + 400]).decode()}")
        app.ask(command, "merge")
    else:
        app.say(command.replace("PLAYER_ID", app.status["player_id"]))
    app.listen(app.worn.clock.now() + 2)
    return next((each["text"] for each in app.objects[start:] if each["type"] == "error"), None)


def warning(app):
    return " ".join(each["text"] for each in app.status["problems"])


@pytest.mark.parametrize("when", ["full", "read-only", "filled in use"])
@pytest.mark.parametrize(
    "command",
    [
        'profile {"name": "Zeb", "age": 13, "arm": "left", "weight": "40"}',
        'profile new {"name": "Cy", "age": 9}',
        "player Ann",
        'count {"kind": "total", "count": 40, "player": "PLAYER_ID"}',
        "game on",
        "plan set abduction 3 10",
        "plan remove scaption",
        "programme example youth",
        "limit release_elevation 50",
        "allow B read Ann",
        "push server http://127.0.0.1:9",
        "date 2026-06-19T08:00:00-04:00",
        "delete Ann",
        "merge",
    ],
)
def test_a_phones_change_is_refused_or_waits(card, sound, command, when):
    before, control = stored(sound), owner(sound)
    assert send(control, command) is None
    control.worn.wait(10).close()
    assert stored(sound) != before

    fault = when if when in CAUSES else "full"
    if when in CAUSES:
        card.spoil(fault)
    app = owner(card.folder)
    if when not in CAUSES:
        card.spoil(fault)
    refusal = send(app, command)
    assert CAUSES[fault] in (refusal or warning(app))
    card.mend()
    app.listen(app.worn.clock.now() + 10)
    assert warning(app) == ""
    app.worn.close()
    assert stored(card.folder) == (before if refusal else stored(sound))


@pytest.mark.parametrize("fault", CAUSES)
def test_throws_are_judged_and_wait_and_the_advice_fits_the_fault(card, fault):
    card.spoil(fault)
    app = owner(card.folder, MOTION, RECORDS).listen(VERDICTS_T[1] + 1)
    assert (app.status["player"], app.status["age"]) == ("Zebedee", 12)
    advice = {each["title"]: each["text"] for each in app.status["problems"]}
    assert set(advice) == {"History is not saved", "Not recording"}
    assert all(("Free some space" in text) == (fault == "full") for text in advice.values())
    card.mend()
    app.worn.wait(10).close()
    assert len(held(card.folder)["Zebedee"][1]) == 1 + len(VERDICTS_T)


@pytest.mark.parametrize("fault", CAUSES)
def test_the_doctor_names_the_fault(card, fault):
    card.spoil(fault)
    findings = owner(card.folder).ask("doctor", "doctor")["findings"]
    failed = {each["part"]: each["text"] for each in findings if each["status"] == "failed"}
    assert CAUSES[fault] in failed["Card"]
    assert "damaged" not in str(failed)


@pytest.mark.parametrize("fault", CAUSES)
def test_a_lesson_that_cannot_be_saved_says_so_and_leaves_nothing(card, fault):
    files, motion = card.files, Practice(2).rest(4).raises(9).rest(25).record(50)
    card.spoil(fault)
    app = owner(card.folder, motion)
    app.say("mode rehab", "teach exercise Wings")
    app.listen(motion.t[-1] - 1)
    (told,) = [e["text"] for e in app.worn.of_type("warning") if e["code"] == "not_taught"]
    assert CAUSES[fault] in told
    card.mend()
    app.worn.close()
    assert (card.files, held(card.folder)["Zebedee"][0]["taught_models"]) == (files, {})


@pytest.mark.parametrize("fault", CAUSES)
@pytest.mark.parametrize("command", ["csv 2026-06-19 Ann", "export Ann", "backup"])
def test_a_phone_can_still_save_what_is_stored(card, sound, command, fault):
    card.spoil(fault)
    data, whole = (owner(each).fetch(command)[1] for each in (card.folder, sound))
    assert len(data) == pytest.approx(len(whole), rel=0.02)


@pytest.mark.parametrize("fault", CAUSES)
@pytest.mark.parametrize(
    "command",
    [
        "history --json",
        "team --on 2026-06-19",
        "workload",
        "adherence",
        "player",
        "pitches list Ann --date 2026-06-19",
        "player Ann --export OUT.zip",
        "player --backup OUT.zip",
    ],
)
def test_everything_can_be_read(card, sound, armcoach, tmp_path, command, fault):
    words = command.replace("OUT", str(tmp_path / "out")).split()
    expected = armcoach(*words, "--data-dir", sound)
    assert (expected.status, bool(expected.out)) == (0, True)
    card.spoil(fault)
    assert armcoach(*words, "--data-dir", card.folder) == expected


CHANGES = [
    ["pitches", "add", "Sam", 40, "--date", "2026-06-01", "--age", 12],
    ["player", "Ann", "--delete", "--yes"],
    ["merge", EXPORT],
]


@pytest.mark.parametrize("fault", CAUSES)
@pytest.mark.parametrize("words", CHANGES, ids=lambda words: words[0])
def test_a_command_is_refused_with_its_cause_and_changes_nothing(card, armcoach, words, fault):
    before = stored(card.folder), card.files
    card.spoil(fault)
    result = armcoach(*words, "--data-dir", card.folder)
    assert (result.status, result.out, CAUSES[fault] in result.err) == (2, "", True)
    card.mend()
    assert (stored(card.folder), card.files) == before


@pytest.mark.parametrize("words", CHANGES, ids=lambda words: words[0])
def test_a_command_tells_the_truth_wherever_the_space_runs_out(card, used, sound, armcoach, words):
    before = held(sound)
    assert armcoach(*words, "--data-dir", sound).status == 0
    statuses = set()
    for pages in range(0, 120, 2):
        shutil.rmtree(card.folder)
        shutil.copytree(used, card.folder)
        card.spoil("full", pages * PAGE_BYTES)
        statuses.add(status := armcoach(*words, "--data-dir", card.folder).status)
        card.mend()
        if status:
            assert words[0] == "merge" or held(card.folder) == before  # that goes in slices
            assert armcoach(*words, "--data-dir", card.folder).status == 0
        assert held(card.folder) == held(sound)
        assert len(card.files) == len([path for path in sound.rglob("*") if path.is_file()])
    assert statuses == {0, 2}
