from dataclasses import replace

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from models import InputError, Pipeline, Reference
from models.synthetic.practice import Practice
from models.throwing.faults import DEFAULT_LIMITS_DEG, STEPS
from models.throwing.steps.reference import SIGNALS
from models.throwing.steps.symbols import ALPHABETS
from models.throwing.teach import ThrowTeacher
from tests.helpers import coach, statuses


def taught(practice, **options):
    teacher = ThrowTeacher(**options)
    list(Pipeline([teacher]).run([practice.record()]))
    return teacher.reference("mine").with_limits(teacher.would_move())


def patterns(segment):
    return st.lists(st.text(ALPHABETS[segment], min_size=1), min_size=1, max_size=3).map(tuple)


step_patterns = st.fixed_dictionaries({segment: patterns(segment) for segment in ALPHABETS})
limits_deg = st.integers(0, 180_000).map(lambda n: n / 1000)  # the file keeps six figures
references = st.builds(
    Reference,
    name=st.text(),
    patterns=st.fixed_dictionaries(dict.fromkeys(STEPS, step_patterns)),
    limits_deg=st.fixed_dictionaries(dict.fromkeys(DEFAULT_LIMITS_DEG, limits_deg)),
    signal=st.sampled_from(SIGNALS),
    neighbour_credit=st.floats(0, 1),
    step_pass=st.floats(0, 1),
    throw_pass=st.floats(0, 1),
    overhand=st.booleans(),
)


@given(references)
@example(replace(Reference.shipped(), name='Zoë "Ace"\n\\ 🥎\x7f'))
def test_a_reference_survives_being_written_and_read(reference):
    assert Reference.from_toml(reference.to_toml()) == reference


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "newer"),
        ("format = 1", "", "needs the line"),
        ("[limits]", "[limits", "not valid TOML"),
        ("step_pass = 0.4", "step_pass = 4", "step_pass must be a number from 0 to 1"),
        ("stride_elevation = 110", 'stride_elevation = "high"', "limits.stride_elevation"),
        ("[steps.stride]", "[steps.strid]", "unknown key steps.strid"),
        ('upperarm = ["', 'upperarm = ["Q', "steps.wind_up.upperarm has 'Q'"),
        ('signal = "gravity"', 'signal = "x"', "signal must be"),
    ],
)
def test_a_wrong_reference_is_refused_with_its_key(old, new, message):
    with pytest.raises(InputError, match=message):
        Reference.from_toml(Reference.shipped().to_toml().replace(old, new))


def test_teaching_names_the_limits_that_its_throws_break_and_moves_none():
    practice = Practice(1)
    for pace in (1, 0.9, 0.8, 0.9, 1):
        practice.throw("elbow_not_high_enough", pace=pace)
    list(Pipeline([teacher := ThrowTeacher()]).run([practice.record()]))
    reference, would_move = teacher.reference("mine"), teacher.would_move()
    assert (reference.limits_deg, list(would_move)) == (DEFAULT_LIMITS_DEG, ["release_elevation"])
    again = Practice(1).rest(0.31).throw("elbow_not_high_enough", pace=0.6).record()
    assert coach(again, reference=reference)[0]["faults"] == ["elbow_not_high_enough"]
    assert statuses(coach(again, reference=reference.with_limits(would_move))[0]) == ["ok"] * 6


def test_a_taught_reference_still_finds_faults():
    reference = taught(Practice(1).throw().throw().throw().throw().throw())
    events = coach(
        Practice(1).throw("forearm_flyout").throw(pace=0.3).record(), reference=reference
    )
    assert [event["faults"] for event in events] == [["forearm_flyout"], []]


def underhand(practice):
    """A backswing, then the arm whips forward past the hip, turning inward."""
    start_s = practice.duration_s
    practice.hold(0.8, 0.0, plane=90, elevation=-100, external_rotation=150)
    practice.motion.move(start_s + 0.8, start_s + 1.15, elevation=80)
    practice.motion.move(start_s + 0.92, start_s + 1.08, external_rotation=40)
    return practice.rest(0.6).hold(1.0, 1.5)


def test_an_underhand_throw_can_be_taught():
    practice = underhand(underhand(underhand(Practice(1))))
    reference = taught(practice, overhand=False)
    again = underhand(Practice(1).rest(0.33)).record()
    assert coach(again) == []
    assert [statuses(event) for event in coach(again, reference=reference)] == [["ok"] * 6]


def test_too_few_throws_teach_nothing():
    with pytest.raises(InputError, match="found 2 whole throws"):
        taught(Practice(1).throw().throw())
