"""Gradient-boosted trees whose leaves score every class at once.

scikit-learn's own boosting grows a tree for each class in each round, which is too many for a Pi
Zero to walk. So its regression trees are boosted here, one a round.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_matrix
from sklearn.tree import DecisionTreeRegressor

from models.learning.forest import Forest, softmax
from models.samples import Array, Indices

RATE = 0.3
SAMPLE = 40_000  # rows from which each tree takes its shape, mostly those that are still wrong
FEATURE_SHARE = 0.14
GRID_SD = 0.1  # features are rounded to this, since a tree tries a split between every two values
LEAST_LEAF = 12  # of the sample's rows
SHRINKAGE = 20.0  # rows' worth of doubt in each leaf
LARGEST_STEP = 3.0  # in log odds


def boost(
    x: NDArray[np.float32],
    y: Indices,
    weights: Array,
    stress: Array,
    trees: int,
    depth: int,
    seed: int = 0,
) -> Forest:
    """The forest's `scores` are log odds, which `softmax` turns into probabilities.

    `stress` has, for each class, how much its errors count in shaping a tree.
    """
    rng, truth = np.random.default_rng(seed), np.eye(len(stress), dtype=np.float32)[y]
    scores = np.zeros(truth.shape, np.float32)
    grid = GRID_SD * x[:: len(x) // SAMPLE + 1].std(axis=0) + 1e-6
    weights, stress = weights.astype(np.float32), stress.astype(np.float32)
    shapes, leaf_scores = [], []
    for _ in range(trees):
        likeness = softmax(scores)
        errors = truth - likeness
        chance = weights * (np.abs(errors) @ stress + 0.05)
        chance = np.minimum(chance * SAMPLE / chance.sum(), 1.0)
        rows = np.flatnonzero(rng.random(len(y)) < chance)
        shape = DecisionTreeRegressor(
            max_depth=depth,
            max_leaf_nodes=2 ** (depth - 2),
            min_samples_leaf=LEAST_LEAF,
            max_features=FEATURE_SHARE,
            random_state=int(rng.integers(2**31)),
        ).fit(np.round(x[rows] / grid) * grid, errors[rows] * stress, weights[rows] / chance[rows])
        # Every row has a say in what a leaf scores: one Newton step.
        leaves, nodes = shape.apply(x, check_input=False), shape.tree_.node_count
        in_leaf = csc_matrix((weights, leaves, np.arange(len(y) + 1)), (nodes, len(y)))
        slopes, curves = in_leaf @ errors, in_leaf @ (likeness * (1.0 - likeness))
        steps = RATE * np.clip(slopes / (curves + SHRINKAGE), -LARGEST_STEP, LARGEST_STEP)
        scores += steps[leaves]
        shapes.append(shape.tree_)
        leaf_scores.append(steps)
    return Forest.from_trees(shapes, leaf_scores)
