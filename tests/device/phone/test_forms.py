"""What people really type into a profile."""

import json

import numpy as np
import pytest

from device.ui import canvas, screens
from tests.device.daemon.worn import Worn, still
from tests.device.phone.handset import App


@pytest.fixture
def app(tmp_path):
    return App(Worn(tmp_path, still(60)), "A", "name Ann", "age 11")


def test_a_form_with_one_bad_field_changes_nothing(app):
    error = app.ask('profile {"name": "Bea", "age": 400}')
    assert error["field"] == "age"
    app.say("status")
    assert (app.status["player"], app.status["age"]) == ("Ann", 11)


def test_a_change_for_someone_who_has_handed_it_on_is_refused(app):
    anns = app.status["player_id"]
    app.say("player Ben")
    assert "another player" in app.ask(f"for {anns} age 9")["text"]
    app.say("player Ann", f"for {anns} age 12")
    assert app.status["age"] == 12


@pytest.mark.parametrize(
    ("line", "key", "value"),
    [
        ("height 4 ft 9 in", "height_cm", 145),
        ("height 145,0", "height_cm", 145),
        ("weight 88 lb", "weight_kg", 40),
    ],
)
def test_sizes_come_in_either_units(app, line, key, value):
    app.say(line)
    assert app.status[key] == pytest.approx(value, abs=0.5)


def test_a_name_with_an_invisible_character_is_the_same_player(app):
    app.say("player A\u200bnn")
    assert app.status["players"] == ["Ann"]


def test_a_whole_form_fits_a_line_in_any_script(app):
    form = {"name": "投" * 16, "age": 12, "arm": "left", "sport": "softball"}
    app.say(f"profile new {json.dumps(form)}")
    assert form["name"] in app.status["players"]


@pytest.mark.parametrize("has_unifont", [True, False])
def test_names_in_other_scripts_are_told_apart_on_the_screen(monkeypatch, has_unifont):
    if not has_unifont:
        monkeypatch.setattr(canvas, "_unifont", lambda: None)
    names = ("田中", "佐藤") if has_unifont else ("山本", "鈴木")  # the canvas keeps what it drew
    first, second = (np.asarray(screens.message("", name, "")) for name in names)
    assert first.any()
    assert (first != second).any()
