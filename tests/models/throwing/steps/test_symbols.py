from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import LCSseq

from models.throwing.steps import symbols
from models.throwing.steps.lcs import OnlineLcs
from tests.strategies import vectors


def spell(*directions, segment="forearm"):
    return symbols.quantize(np.arange(len(directions)), np.array(directions, float), segment).text


def test_every_combination_of_levels_has_its_own_symbol():
    assert spell(*symbols.LEVELS.values()) == "ABCDEFGHIJKLMNOPQRSTUVWXYZ1"
    assert spell((0, 0, 1), (1, -1, 0), (-1, -1, -1), (0, 0, 0), segment="upperarm") == "apz2"


@given(st.lists(st.tuples(vectors(1.0), st.integers(1, 9)), min_size=1))
def test_pace_changes_nothing(held):
    directions, samples = zip(*held, strict=True)
    assert spell(*np.repeat(directions, samples, axis=0)) == spell(*directions)


@given(st.text(list(symbols.LEVELS), min_size=1))
def test_clear_directions_are_spelled_once_for_each_run(text):
    runs = "".join(symbol for symbol, _ in groupby(text))
    assert spell(*(symbols.LEVELS[symbol] for symbol in text)) == runs


def test_jitter_at_a_threshold_makes_no_symbols():
    assert spell(*[(0.9, y, 0) for y in (0.3, 0.36, 0.34, 0.37, 0.33)]) == "C"
    assert spell(*[(0.9, y, 0) for y in (0.3, 0.4, 0.34, 0.3)]) == "COC"


def test_a_span_includes_the_run_already_under_way():
    runs = symbols.Runs("ABC", np.array([0.0, 1.0, 2.0])).during(0.5, 1.5)
    assert (runs.text, runs.start_t.tolist()) == ("AB", [0.5, 1.0])


def test_the_papers_signal_is_smoother_than_the_raw_one_and_unit_length():
    raw = np.random.default_rng(0).normal([0, 0, 2], 0.1, (500, 3))
    smoothed = symbols.smoothed_acceleration(np.arange(500) / 200, raw)
    assert np.linalg.norm(smoothed, axis=1) == pytest.approx(1)
    assert smoothed[:, 0].std() < 0.5 * (raw[:, 0] / 2).std()


@given(st.data(), st.text(symbols.ALPHABETS["forearm"], min_size=1))
def test_lcs_agrees_with_an_independent_implementation(data, alphabet):
    pattern, text = (data.draw(st.text(alphabet, max_size=30)) for _ in range(2))
    expected = [LCSseq.similarity(pattern, text[:n]) for n in range(len(text) + 1)]
    online = OnlineLcs((pattern, alphabet[0] * 40), 0.0)
    assert [online.feed(symbol).lengths[0] for symbol in ["", *text]] == expected


@pytest.mark.parametrize(("seen", "earns"), [("C", 1), ("K", 0.5), ("S", 0.25), ("F", 0)])
def test_neighbours_count_in_part_and_opposites_not_at_all(seen, earns):
    assert OnlineLcs(("C",), 0.5).feed(seen).lengths[0] == earns
