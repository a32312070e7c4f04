import numpy as np
from luma.core.device import dummy

from device.modes.coach import screens as coach_screens
from device.modes.coach import words
from device.modes.drill import screens as drill_screens
from device.ui import canvas
from tests.device.modes import gallery


def test_no_word_of_the_product_is_cut_off(monkeypatch):
    drawn = []
    draw = canvas.Canvas.text
    monkeypatch.setattr(
        canvas.Canvas,
        "text",
        lambda self, x, y, text, *a, **k: (drawn.append(text), draw(self, x, y, text, *a, **k)),
    )
    list(gallery.every_screen())
    assert "high enough" in drawn
    assert [text for text in drawn if "…" in text] == []


def test_every_screen_suits_luma_and_differs_from_the_others():
    panel, seen = dummy(mode="1"), []
    for screen in gallery.every_screen():
        panel.display(screen)
        seen.append(panel.image.tobytes())
    assert len(set(seen)) == len(seen) > 20


def test_the_cue_is_in_large_type():
    for advice in [*words.ADVICE.values(), *words.OFF_PATTERN_ADVICE.values()]:
        size, lines = canvas.fit_large(advice.name)
        assert -canvas.font(size).getbbox("E", anchor="ls")[1] >= 12
        assert "".join(lines).replace(" ", "") == advice.name.replace(" ", "")


def test_only_the_faulty_step_is_a_lit_block():
    pixels = np.asarray(
        coach_screens.verdict(gallery.throw("acceleration", "elbow_not_high_enough"), 3)
    )
    lit = [pixels[:13, x : x + 13].mean() > 0.5 for x in range(0, 90, coach_screens.MARK_PITCH_PX)]
    assert lit == [False, False, False, True, False, False]


def test_going_back_takes_the_later_marks_away():
    told = gallery.told(4)
    assert coach_screens.steps([*told, told[1]], 3) == coach_screens.steps(told[:2], 3)


def test_the_gauge_fills_as_the_arm_comes_closer():
    told = gallery.told(3, "elbow_too_low")
    bars = [np.asarray(drill_screens.gauge(told, "elbow_too_low", deg))[60] for deg in (45, 20, 5)]
    assert [round(bar.mean(), 1) for bar in bars] == [0.0, 0.5, 0.9]


def test_a_long_name_gives_way_to_the_count():
    named, plain = (
        np.asarray(coach_screens.ready("ready", 128, "left", name)) for name in ("W" * 80, "")
    )
    assert np.array_equal(named[:, 96:], plain[:, 96:])


def test_a_named_fault_comes_before_an_earlier_off_pattern_step():
    throw = gallery.throw("follow_through", "no_follow_through")
    throw["steps"][0]["faults"] = ["off_pattern"]
    assert words.main_fault(throw) == ("no_follow_through", "follow_through")


def test_a_step_that_was_left_out_comes_before_everything():
    throw = gallery.left_out("stride") | {"focus": "no_follow_through"}
    throw["steps"][5]["faults"] = ["no_follow_through"]
    assert words.main_fault(throw) == ("off_pattern", "stride")
