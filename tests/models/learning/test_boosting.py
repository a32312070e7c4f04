import numpy as np
import pytest

from models.learning.boosting import boost
from models.learning.forest import Summed, softmax

CLASSES = 3


@pytest.fixture(scope="module")
def rings():
    x = np.random.default_rng(0).uniform(-1, 1, (6000, 8)).astype(np.float32)
    y = np.digitize(np.hypot(x[:, 0], x[:, 1]), [0.5, 0.9])
    return x[5000:], y[5000:], boost(x[:5000], y[:5000], np.ones(5000), np.ones(CLASSES), 60, 7)


def test_it_learns_what_no_one_split_shows(rings):
    x, y, forest = rings
    assert (Summed(forest).likeness(x).argmax(axis=1) == y).mean() > 0.9
    assert forest.fault(x.shape[1], CLASSES) is None


def test_a_batch_reaches_the_leaves_that_single_examples_do(rings):
    x, _, forest = rings
    sums = np.array([forest.probabilities(row) * len(forest.roots) for row in x[:50]], np.float32)
    assert Summed(forest).likeness(x[:50]) == pytest.approx(softmax(sums), abs=1e-5)
