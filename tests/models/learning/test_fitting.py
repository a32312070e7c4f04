import numpy as np
import pytest

from models.learning.fitting import fit_network


@pytest.mark.parametrize("steadied", [False, True])
def test_a_network_learns_from_sorted_rows_and_never_says_an_unseen_class(steadied):
    rng = np.random.default_rng(0)
    x, unseen = rng.normal(size=(8000, 10)), rng.normal(size=(200, 10))
    x = x[x[:, 0].argsort()]
    network = fit_network(x, 2 * (x[:, 0] > 0), 3, 0, 16, 160_000, steadied=steadied)
    shares = np.array([network.probabilities(row) for row in unseen])
    assert np.mean(shares.argmax(axis=1) == 2 * (unseen[:, 0] > 0)) > 0.95
    assert shares[:, 1].max() < 1e-6
