from dataclasses import replace

import numpy as np
import pytest

from models import Coach, Reference
from models.synthetic.practice import Practice
from models.throwing.faults import DEFAULT_LIMITS_DEG
from models.wear.wearing import frames_of
from tests.helpers import NAMED_FAULTS, coach, statuses, without


def test_most_errors_fall_inside_the_uncertainty_and_not_all():
    inside = []
    for seed in range(20):
        practice = Practice(seed).throw(NAMED_FAULTS[seed % 5], pace=1 - seed / 40)
        (throw,), row = coach(practice.record()), practice.truth[0]
        inside += [
            abs(throw["angles"][a] - row[a]) <= throw["uncertainty"][a] for a in DEFAULT_LIMITS_DEG
        ]
    assert 0.85 <= np.mean(inside) < 1


@pytest.mark.parametrize("by_poses", [False, True])
@pytest.mark.parametrize(("share", "status"), [(-0.5, "ok"), (0.5, "unknown"), (1.2, "fault")])
def test_a_fault_is_named_only_past_its_limit_by_more_than_the_uncertainty(share, status, by_poses):
    recording = (Practice(2).poses() if by_poses else Practice(2).throw()).record()
    (usual,) = coach(recording)
    limit_deg = (
        usual["angles"]["release_elevation"] + share * usual["uncertainty"]["release_elevation"]
    )
    limits_deg = {**DEFAULT_LIMITS_DEG, "release_elevation": limit_deg}
    (throw,) = coach(recording, reference=replace(Reference.shipped(), limits_deg=limits_deg))
    step = throw["steps"][3]
    assert (step["status"], step.get("reason")) == (status, "near_limit" if share == 0.5 else None)


def test_clipping_a_gap_and_want_of_calm_each_widen_it():
    practice = Practice(2).throw(pace=0.25)
    recording, release_t = practice.record(), practice.truth[0]["t"]

    def finish_deg(recording):
        return coach(recording)[0]["uncertainty"]["finish_elevation"]

    usual_deg = finish_deg(recording)
    assert finish_deg(Practice(2).throw().record()) > usual_deg + 1
    assert finish_deg(without(recording, release_t + 0.1, release_t + 0.16)) > usual_deg
    assert finish_deg(recording[recording.t > release_t - 3.0]) > usual_deg + 0.5


def test_an_unseen_step_says_why():
    practice = Practice(2).throw()
    release_t = practice.truth[0]["t"]
    (throw,) = coach(without(practice.record(), release_t - 0.5, release_t - 0.25))
    assert throw["steps"][1]["reason"] == "gap"


def test_no_step_is_judged_while_the_wear_is_in_doubt():
    practice, analysis = Practice(2).throw("elbow_too_low"), Coach()
    frames = frames_of([practice.record()], practice.wearing)
    (throw,) = (e for f in frames for e in analysis.step(replace(f, wear_in_doubt=True)))
    assert (statuses(throw), throw["angles"]) == (["unknown"] * 6, {})
    assert {step["reason"] for step in throw["steps"]} == {"wear"}
