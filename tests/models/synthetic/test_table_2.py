from itertools import pairwise

import pytest

from models import Reference
from models.samples import ARM_SEGMENTS
from models.synthetic.practice import Practice
from models.throwing.faults import STEPS
from models.throwing.steps import symbols
from models.throwing.steps.lcs import OnlineLcs
from tests.helpers import NAMED_FAULTS

TABLE_2 = Reference.shipped("paper").patterns


def shares(practice):
    """For each step, how much of its sequence the worse of the two sensors spelled."""
    batch, [row] = practice.record(100), practice.truth
    runs = {
        s: symbols.quantize(
            batch.t, symbols.smoothed_acceleration(batch.t, batch.readings[s][:, :3]), s
        )
        for s in ARM_SEGMENTS
    }

    def share(step, segment, span):
        [pattern] = TABLE_2[step][segment]
        text = runs[segment].during(*span).text
        return OnlineLcs((pattern,), 0.0).feed(text).lengths[0] / len(pattern)

    spans = pairwise([0.0, *(row[f"step{step}_t"] for step in range(1, 7))])
    return [
        min(share(step, segment, span) for segment in ARM_SEGMENTS)
        for step, span in zip(STEPS, spans, strict=True)
    ]


@pytest.mark.parametrize("stops", [True, False])
@pytest.mark.parametrize("seed", range(5))
def test_both_sensors_spell_every_step(seed, stops):
    practice = Practice(seed).table_2(stops=stops)
    assert shares(practice) == [1] * 6
    assert practice.truth[0]["faults"] == []


@pytest.mark.parametrize("stops", [True, False])
@pytest.mark.parametrize("step", range(1, 7))
def test_an_error_takes_only_its_own_step_off_its_sequence(step, stops):
    practice = Practice(step).table_2(f"error_{step}", stops=stops)
    found = shares(practice)
    assert found.pop(step - 1) < 0.5
    assert found == [1] * 5
    [row] = practice.truth
    assert (row["faults"], row["off_pattern_steps"]) == (["off_pattern"], [step])


@pytest.mark.parametrize("stops", [True, False])
@pytest.mark.parametrize(("fault", "step"), list(zip(NAMED_FAULTS, (2, 3, 3, 4, 6), strict=True)))
def test_a_named_fault_shows_alone_and_spares_the_other_steps(fault, step, stops):
    practice = Practice(step).table_2(fault, stops=stops)
    found = shares(practice)
    del found[step - 1]
    assert found == [1] * 5
    assert practice.truth[0]["faults"] == [fault]


def test_an_unknown_error_is_refused():
    with pytest.raises(ValueError, match="error_7"):
        Practice().table_2("error_7")
