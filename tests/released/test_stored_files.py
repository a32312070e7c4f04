"""Files as each release stored them, which are never edited.

Each folder holds what a release stored differently, and takes the rest from those before it.
"""

import json
import shutil
from pathlib import Path

import pytest

import device
import models
from device.store.plans.plan import plan_for
from models.synthetic.practice import Practice
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App
from tests.device.phone.test_upkeep import on_the_card
from tests.helpers import as_csv

RELEASES = sorted(Path(__file__).parent.glob("[0-9]*"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def stored(request, tmp_path):
    for release in RELEASES[: RELEASES.index(request.param) + 1]:
        shutil.copytree(release, tmp_path / "stored", dirs_exist_ok=True)
    return tmp_path / "stored"


def events(text):
    return [json.loads(line) for line in text.splitlines()]


def test_the_history_opens_whole_and_is_carried_on(armcoach, stored):
    then = events((stored / "events.jsonl").read_text())
    worn = Worn(
        stored, Practice(3, "left").throw().record(), 'player.name = "Player 1"'
    ).to_the_end()
    now = events(armcoach("history", "--data-dir", stored, "--json").out)
    assert [new | old for old, new in zip(then, now, strict=False)] == now[: len(then)]
    (throw,) = worn.of_type("throw")
    assert (throw["seq"], throw["player"], throw["count"], throw["game"]) == (
        len(then) + 1,
        "Player 1",
        2,
        True,
    )


def test_a_profile_keeps_what_a_phone_gave_it(tmp_path):
    worn = Worn(shutil.copytree(RELEASES[1], tmp_path / "stored"), still(1)).to_the_end()
    player = worn.journal.named("Player 2")
    assert (player.age, player.height_cm, player.weight_kg) == (12, 150, 42)
    assert player.sport == "baseball"
    assert [(row.exercise, row.sets) for row in plan_for(player, [])] == [("abduction", 2)]


def test_deleting_a_player_who_was_filed_by_name_leaves_no_byte_of_it(tmp_path):
    shutil.copy(RELEASES[1] / "history.db", tmp_path)
    app = App(Worn(tmp_path, still(10)))
    assert "Player 2" not in app.ask("delete Player 2", "status")["players"]
    assert b"player 2" not in on_the_card(tmp_path).lower()


def test_the_settings_open_with_every_file_that_they_name(armcoach, stored):
    assert armcoach("settings", "--check", stored / "settings.toml").status == 0


def test_the_recording_replays_by_the_reference(armcoach, stored):
    result = armcoach(
        "analyze", stored / "recording.csv.gz", "--reference", stored / "reference.toml", "--json"
    )
    assert [event["faults"] for event in events(result.out)] == [[], ["inverted_w"]]


def test_the_model_still_names_a_set(armcoach, stored):
    (stored / "set.csv").write_text(as_csv(Practice(2).raises(6).record(50)))
    out = armcoach(
        "analyze", stored / "set.csv", "--mode", "rehab", "--model", stored / "rehab.npz"
    ).out
    assert out.startswith("Abduction: 6 reps")


def test_no_public_name_has_gone():
    names = "Batch Coach Counter Exercises InputError Model Pipeline Reference Tasks Wearing"
    names += " BodySize Drill"
    assert all(hasattr(models, name) for name in names.split())
    assert callable(device.read_recording)
