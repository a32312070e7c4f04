from models.scoring.coach import CoachScore
from models.scoring.pairing import pair


def throw(t, *faults, **angles):
    return {"type": "throw", "t": t, "out_t": t + 0.8, "faults": list(faults), "angles": angles}


def row(t, *faults, **more):
    return {"kind": "throw", "t": t, "faults": list(faults), **more}


def test_each_event_matches_once_and_within_a_second():
    events = [{"t": 1.4}, {"t": 1.1}, {"t": 7.0}]
    assert pair(events, [{"t": 1.0}, {"t": 5.0}]) == ([{"t": 1.1}, None], [{"t": 1.4}, {"t": 7.0}])


def test_misses_wrong_faults_and_counted_abandonments_all_cost():
    score = CoachScore()
    score.add(
        "a.csv",
        "full",
        [throw(1, release_elevation=80), throw(5, "inverted_w"), throw(9, "inverted_w"), throw(20)],
        [
            row(1, release_elevation=83),
            row(5),
            row(9, borderline=["inverted_w"]),
            row(13),
            {"kind": "aborted", "t": 20},
        ],
    )
    result = score.result()
    assert result["judged"]["full"] == {
        "throws": 4,
        "right": 2,
        "percent": 50,
        "longest_delay_s": 0.8,
    }
    assert (result["found"], result["false_throws"], result["abandoned_counted"]) == (3, 1, 1)
    assert result["angle_error_deg"] == {"all": 3, "release_elevation": 3}
