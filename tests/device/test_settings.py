import re
from types import SimpleNamespace

import pytest

from device.phone.parsing import CHANGES
from device.settings import load_settings, parse_settings
from models import InputError


def test_the_printed_file_holds_the_defaults(armcoach, tmp_path):
    path = tmp_path / "settings.toml"
    path.write_text(armcoach("settings").out, encoding="utf-16", newline="\r\n")
    assert load_settings(path) == parse_settings("")
    assert armcoach("settings", "--check", path).status == 0


def test_letter_case_does_not_matter():
    settings = parse_settings('[Player]\nARM = "Left"\n[Display]\nChip = "SH1106"')
    assert (settings.arm, settings.display.chip) == ("left", "sh1106")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sampling.rate = 100", "unknown key sampling.rate; did you mean rate_hz?"),
        ("sampling.rate_hz = 333", "sampling.rate_hz must be one of 50, 100"),
        ('sampling.rate_hz = "200"', 'sampling.rate_hz must be a whole number, not "200"'),
        ("sensors.forearm.bus = true", "sensors.forearm.bus must be a whole number"),
        ("sensors.upperarm.address = 0x68", "and sensors.forearm.address are both 0x68 on bus 1"),
        ("buzzer = {enabled = true, pin = 17}", "buzzer.pin and buttons.next_pin are both GPIO 17"),
        ("buttons.next_pin = 2", "buttons.next_pin must be from 4 to 27"),
        ("display = 1", "display must be a [table]"),
        ('player.name = ""', "player.name: a name has 1 to"),
        ("[player]\narm = left", "line 2, column 7): arm = left"),
        ("format = 2", "newer than this armcoach"),
        ("sensors.forearm.enabled = false\nsensors.upperarm.enabled = false", "none is enabled"),
    ],
)
def test_a_wrong_setting_is_named(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        parse_settings(text)


def test_the_daemon_refuses_wrong_settings_before_it_stores_anything(armcoach, tmp_path):
    (tmp_path / "s.toml").write_text("recording.quota = 1")
    result = armcoach("run", "--settings", tmp_path / "s.toml", "--data-dir", tmp_path / "data")
    assert (result.status, "s.toml: unknown key recording.quota" in result.err) == (2, True)
    assert not (tmp_path / "data").exists()


def test_a_name_in_an_unmarked_code_page_is_not_guessed_silently(armcoach, tmp_path):
    for encoding, warns in (("cp1251", True), ("utf-8-sig", False), ("utf-16", False)):
        (tmp_path / "s.toml").write_text('player.name = "Юля"', encoding=encoding)
        assert ("Windows-1252" in armcoach("settings", "--check", tmp_path / "s.toml").err) == warns


@pytest.mark.parametrize(("word", "key"), [("age", "age"), ("ceiling", "ceiling_deg")])
def test_the_settings_and_the_phone_object_to_the_same_numbers(word, key):
    def objects(check, *arguments):
        try:
            return bool(getattr(check(*arguments), "warnings", ()))
        except InputError:
            return True

    for number in (-1, 1, 3, 4, 19, 20, 99, 100, 180, 181):
        by_phone = objects(CHANGES[word][0], SimpleNamespace(player=None), str(number))
        assert objects(parse_settings, f"player.{key} = {number}") == by_phone, number


def test_low_numbers_that_were_once_taken_still_open_with_a_warning(armcoach, tmp_path):
    path = tmp_path / "s.toml"
    path.write_text("player = {age = 2, ceiling_deg = 5}")
    result = armcoach("settings", "--check", path)
    assert (result.status, "is fine" in result.out) == (0, False)
    assert "player.age must be from 4 to 99, or 0 for none, not 2; using 4" in result.err
    assert (load_settings(path).age, load_settings(path).ceiling_deg) == (4, 20)


@pytest.mark.parametrize(
    ("text", "clash"),
    [
        ("buttons.next_pin = 23", "buttons.next_pin is GPIO 23"),
        ("buzzer = {enabled = true, pin = 24}", "buzzer.pin is GPIO 24"),
        ('display = {interface = "spi", dc_pin = 24}', "display.dc_pin is GPIO 24"),
    ],
)
def test_a_pin_of_the_second_bus_is_named_only_while_that_bus_is_in_use(text, clash):
    assert parse_settings(text).warnings == ()
    (warning,) = parse_settings(f"sensors.trunk.enabled = true\n{text}").warnings
    assert warning.startswith(clash)


def test_the_push_address_is_checked_and_made_plain():
    settings = parse_settings('push = {server = "http://Club.test:8080/", topic = " team-1 "}')
    assert (settings.push_server, settings.push_topic) == ("http://club.test:8080", "team-1")
    with pytest.raises(InputError, match=r"push\.server: a server's address"):
        parse_settings('push.server = "club.test"')
    with pytest.raises(InputError, match=r"push\.topic: a topic has"):
        parse_settings('push.topic = "team 1"')
