import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from models import Batch, Coach, Counter, Model, Pipeline, Wearing
from models.counting.coach_and_counter import CoachAndCounter
from models.counting.exposure import Ceiling, Exposure, Histogram
from models.counting.trigger import Peak, Trigger
from models.samples import MIRROR
from models.scoring.counts import CountScore
from models.synthetic.casual import Casual
from models.synthetic.practice import Practice
from tests.helpers import without
from tests.strategies import batch_sizes, in_batches

MODEL = Model.shipped("count")
PRACTICE = (
    Practice(5)
    .throw()
    .abandon()
    .throw("elbow_too_low", pace=0.5)
    .hold(0.4, 1, elevation=170)
    .throw()
)
RECORDING = PRACTICE.record()
THROWS_T = [row["t"] for row in PRACTICE.truth if row["kind"] == "throw"]


def run(analysis, batches, arm="right"):
    return list(Pipeline([analysis], Wearing(arm)).run(batches))


def assert_throws(events):
    assert [event["kind"] for event in events] == ["throw"] * 3
    assert [event["t"] for event in events] == pytest.approx(THROWS_T, abs=0.3)


@pytest.mark.parametrize("segments", [["forearm", "upperarm"], ["forearm"], ["upperarm"]])
@pytest.mark.parametrize("rate_hz", [17, 50, 200])
def test_it_counts_with_either_sensor_or_both(segments, rate_hz):
    assert_throws(run(Counter(MODEL), PRACTICE.batches(rate_hz, segments)))


@pytest.mark.parametrize("segment", ["forearm", "upperarm"])
def test_it_goes_on_when_a_sensor_is_lost(segment):
    assert_throws(run(Counter(MODEL), [without(RECORDING, THROWS_T[0] + 2, 999, segment)]))


def test_gentle_throws_and_serves_count_and_their_look_alikes_do_not():
    practice = Practice(7)
    casual = Casual(practice, np.random.default_rng(7))
    for _ in range(4):
        for move in (casual.throw, casual.other, casual.serve, casual.other):
            move()
    score = CountScore()
    score.add(run(Counter(MODEL), practice.batches(50, ["forearm"])), practice.truth, 1)
    result = score.result()
    # The slightest tosses are missed, and at this pace the two kinds overlap.
    assert (result["percent_with_sport"] >= 75, result["false"]) == (True, 0)
    assert all(result["confusion"][kind][kind] >= 2 for kind in ("throw", "serve"))


def test_a_throw_at_a_drills_pace_counts():
    events = run(Counter(MODEL), Practice(5).throw(pace=0.15).batches(100))
    assert [event["kind"] for event in events] == ["throw"]


def test_the_papers_configuration_is_selectable():
    assert_throws(run(Counter(Model.shipped("count", "paper")), [RECORDING]))


@settings(max_examples=4)
@given(batch_sizes)
@example([130, 0, 7, 41])
def test_neither_batching_nor_the_arm_changes_an_event(sizes):
    left = Batch(RECORDING.t, {s: r * MIRROR for s, r in RECORDING.readings.items()})
    pieces = in_batches(left, sizes)
    assert run(Counter(MODEL), pieces, "left") == run(Counter(MODEL), [RECORDING])


@pytest.mark.parametrize("pace", [1.0, 0.5, 0.25, 0.15])
def test_a_throw_that_is_coached_and_counted_is_one_event(pace):
    recording = Practice(5).throw(pace=pace).throw(pace=pace).record()
    events = run(CoachAndCounter(Coach(), Counter(MODEL)), [recording])
    assert [event["type"] for event in events if event["type"] != "step"] == ["throw", "throw"]


def test_a_throw_that_was_judged_is_not_classified_as_well(monkeypatch):
    looked_at = []
    monkeypatch.setattr(Counter, "_decide", lambda _, swing: looked_at.append(swing.peak.t))
    recording = Practice(5).throw().record()
    (throw,) = [e for e in run(Coach(), [recording]) if e["type"] == "throw"]
    run(Counter(MODEL), [recording])
    assert [t for t in looked_at if abs(t - throw["t"]) < 0.5]
    looked_at.clear()
    run(CoachAndCounter(Coach(), Counter(MODEL)), [recording])
    assert not [t for t in looked_at if abs(t - throw["t"]) < 0.5]


def test_the_second_peak_of_a_judged_throw_is_no_new_action(monkeypatch):
    recording = Practice(5).throw().record()
    (throw,) = run(Counter(MODEL), [recording])
    first, second = (Peak(throw["t"] + s, 900.0, "forearm") for s in (0.0, 0.7))
    monkeypatch.setattr(Trigger, "step", lambda *_: [])
    monkeypatch.setattr(Trigger, "finish", lambda _: [first, second])
    monkeypatch.setattr(Counter, "_decide", lambda *_: ("throw", 1.0))
    counter = Counter(MODEL)
    counter.leave_out(first.t - 1.5, first.t + 0.5)  # which covers the first peak alone
    assert run(counter, [recording]) == []


@pytest.mark.parametrize("seed", range(1, 7))
def test_a_walk_through_is_one_record(seed):
    events = run(CoachAndCounter(Coach(), Counter(MODEL)), [Practice(seed).poses().record()])
    assert [event["type"] for event in events if event["type"] != "step"] == ["throw"]


def test_a_throw_that_the_coach_misses_still_counts():
    class Blind(Coach):
        def step(self, frame):
            return []

    assert_throws(run(CoachAndCounter(Blind(), Counter(MODEL)), [RECORDING]))


def test_both_give_a_throw_the_same_speed_and_a_harder_one_more():
    coached = [e["swing_dps"] for e in run(Coach(), [RECORDING]) if e["type"] == "throw"]
    assert [e["swing_dps"] for e in run(Counter(MODEL), [RECORDING])] == pytest.approx(
        coached, rel=0.03
    )
    assert coached[1] < 0.85 * coached[0]


# Whole degrees and a half, which are never on a bin's edge, each held for some samples.
@given(st.lists(st.tuples(st.integers(0, 179), st.integers(1, 100)), min_size=1), batch_sizes)
@example([(0, 1), (20, 63), (0, 1), (20, 64), (0, 1)], [9])  # a second apart, and just over
def test_the_histograms_agree_with_the_papers_loop(held, sizes):
    values = np.repeat(*zip(*held, strict=True)) + 0.5
    seconds, events, last = np.zeros(12), [0] * 12, [-999] * 12
    for index, value in enumerate(values):
        nearest = np.abs(np.arange(7.5, 180, 15) - value).argmin()
        seconds[nearest] += 1 / 64
        events[nearest] += index - last[nearest] > 64
        last[nearest] = index
    histogram = Histogram(15.0, 12)
    for rows in filter(len, in_batches(np.arange(len(values)), sizes)):
        histogram.add(rows / 64, np.full(len(rows), 1 / 64), values[rows])
    assert histogram.take() == {
        "bin": 15.0,
        "seconds": pytest.approx(seconds, abs=0.01),
        "events": events,
    }


def test_raises_show_as_time_visits_and_ceiling_warnings():
    practice = Practice(1)
    for elevation in (128, 60, 128):
        practice.hold(1.0, 3.0, elevation=elevation).hold(1.0, 1.0)
    (exposure,) = run(Exposure("upperarm"), practice.batches())
    assert exposure["elevation"]["seconds"][8] == pytest.approx(6.8, abs=0.5)
    assert exposure["elevation"]["events"][8:] == [2, 0, 0, 0]
    assert [round(event["t"]) for event in run(Ceiling(90), practice.batches())] == [2, 14]


def test_the_score_counts_a_wrong_kind_and_a_false_count_against_it():
    score = CountScore()
    truth = [{"t": t, "kind": "throw"} for t in (1, 5, 9)]
    said = [(1.2, "throw"), (5, "serve"), (20, "throw")]
    score.add([{"type": "action", "t": t, "kind": kind} for t, kind in said], truth, 1800)
    result = score.result()
    assert (result["percent"], result["false_per_hour"]) == (25.0, 2.0)
    assert result["percent_with_sport"] == 50.0
    assert result["confusion"]["throw"] == {"throw": 1, "serve": 1, "neither": 1}
    assert result["agreement"]["throw"]["bias"] == -1
