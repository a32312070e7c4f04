"""A trained tree ensemble as plain arrays, which numpy alone evaluates."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from models.samples import Array

LEVELS_BETWEEN_CHECKS = 6


@dataclass(frozen=True)
class Forest:
    """Nodes are depth first, so a left child is the next node. A leaf is its own right child."""

    roots: NDArray[np.int32]
    feature: NDArray[np.int16]
    threshold: NDArray[np.float32]  # go right above it
    right: NDArray[np.int32]
    leaf: NDArray[np.signedinteger[Any]]  # for each node, its row of `leaf_shares`
    leaf_shares: NDArray[np.float32]  # each class's share; most leaves have a row in common

    def probabilities(self, features: Array) -> Array:
        """For one example. Every tree is walked at once, a level at a time."""
        x = np.nan_to_num(features).astype(np.float32)
        node: NDArray[Any] = self.roots
        while True:
            for _ in range(LEVELS_BETWEEN_CHECKS):
                right = self.right.take(node)
                above = x.take(self.feature.take(node)) > self.threshold.take(node)
                node, before = np.where(above, right, node + 1), node
            if (node == before).all():
                shares = self.leaf_shares.take(self.leaf.take(node), axis=0)
                return shares.mean(axis=0, dtype=np.float64)

    def fault(self, features: int, classes: int) -> str | None:
        """What would make it fail or walk for ever."""
        nodes = self.right.size
        kinds = [array.dtype.kind for array in vars(self).values()]
        shapes = [array.shape for array in vars(self).values()]
        if kinds != list("iifiif") or set(shapes[1:5]) != {(nodes,)} or shapes[5][1:] != (classes,):
            return "its arrays do not fit together"
        if not (self.roots.ndim == 1 and len(self.roots) and nodes):
            return "it has no trees"
        number = np.arange(nodes, dtype=np.int32)
        if (self.right < number).any() or not _are_indices(self.feature, features):
            return "a tree points backward, or at an unknown feature"
        if (
            not (_are_indices(self.roots, nodes) and self.right.max() < nodes)
            or ((self.right == number) & (self.threshold != -np.inf)).any()
        ):
            return "a tree has no end"
        if not (_are_indices(self.leaf, shapes[5][0]) and np.isfinite(self.leaf_shares.sum())):
            return "a leaf holds no number"
        return None

    @classmethod
    def from_sklearn(
        cls, ensemble: Any, classes: int, columns: NDArray[np.int_] | None = None
    ) -> "Forest":
        """From a random or extra-trees forest, fitted on these `columns` of the features."""
        trees, shares = [estimator.tree_ for estimator in ensemble.estimators_], []
        for tree in trees:
            shares.append(np.zeros((tree.node_count, classes)))
            counts = tree.value[:, 0]
            shares[-1][:, ensemble.classes_] = counts / counts.sum(axis=1)[:, None]
        return cls.from_trees(trees, shares, columns)

    @classmethod
    def from_trees(
        cls, trees: Sequence[Any], shares: Sequence[Array], columns: NDArray[np.int_] | None = None
    ) -> "Forest":
        """From scikit-learn's trees, and for each a row of shares for every node."""
        parts: list[list[NDArray[Any]]] = []
        first = 0
        for tree, own in zip(trees, shares, strict=True):
            order = _depth_first(tree)
            leaf, number = tree.children_left[order] < 0, np.argsort(order)
            # scikit-learn compares float32 features with float64 thresholds. Rounding each down
            # to a float32 changes no comparison.
            threshold = tree.threshold[order].astype(np.float32)
            over = threshold > tree.threshold[order]
            threshold[over] = np.nextafter(threshold[over], np.float32(-np.inf))
            feature = np.where(leaf, 0, tree.feature[order])
            child = number[np.where(leaf, order, tree.children_right[order])]
            parts.append(
                [
                    np.array([first], np.int32),
                    (feature if columns is None else columns[feature]).astype(np.int16),
                    np.where(leaf, -np.inf, threshold).astype(np.float32),
                    (first + child).astype(np.int32),
                    (own[order] * leaf[:, None]).astype(np.float32),
                ]
            )
            first += tree.node_count
        roots, feature, threshold, right, rows = map(np.concatenate, zip(*parts, strict=True))
        distinct, leaf = np.unique(rows, axis=0, return_inverse=True)
        leaf = leaf.ravel().astype(np.int16 if len(distinct) < 2**15 else np.int32)
        return cls(roots, feature, threshold, right, leaf, distinct)


class Summed:
    """A boosted forest, laid out to take many examples at once in few numpy calls."""

    def __init__(self, forest: Forest) -> None:
        self._forest = forest
        # Nodes are numbered in twos, so that adding a comparison gives the place of a child.
        number = np.arange(len(forest.right), dtype=np.int32)
        left = np.where(forest.right == number, number, number + 1)
        self._child = 2 * np.column_stack([left, forest.right]).ravel()
        self._feature = forest.feature.astype(np.int32).repeat(2)
        self._threshold = forest.threshold.repeat(2)
        self._depth, node = 0, forest.roots
        while len(node := node[forest.right[node] != node]):
            self._depth, node = self._depth + 1, np.append(node + 1, forest.right[node])
        self._roots = 2 * forest.roots

    def likeness(self, features: NDArray[np.float32]) -> NDArray[np.float32]:
        """For each row of features, each class's probability."""
        count, trees = len(features), len(self._roots)
        x, node = features.ravel(), self._roots.repeat(count)
        starts = np.empty((trees, count), np.int32)
        starts[:] = np.arange(0, features.size, features.shape[1])
        for _ in range(self._depth):
            places = self._feature.take(node, mode="wrap") + starts.ravel()
            node += x.take(places, mode="wrap") > self._threshold.take(node, mode="wrap")
            node = self._child.take(node, mode="wrap")
        scores = self._forest.leaf_shares.take(self._forest.leaf.take(node >> 1), axis=0)
        return softmax(scores.reshape(trees, count, -1).sum(axis=0))


def softmax(scores: NDArray[np.float32]) -> NDArray[np.float32]:
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    shares: NDArray[np.float32] = odds / odds.sum(axis=1, keepdims=True)
    return shares


def _depth_first(tree: Any) -> NDArray[np.intp]:
    """A tree that was grown best leaf first has its nodes in another order."""
    left, right = tree.children_left.tolist(), tree.children_right.tolist()
    order, waiting = [], [0]
    while waiting:
        order.append(node := waiting.pop())
        waiting += [right[node], left[node]] if left[node] >= 0 else []
    return np.array(order)


def _are_indices(values: NDArray[Any], length: int) -> bool:
    """In one pass: without its sign, a negative number is a huge one."""
    unsigned = values.view(values.dtype.str.replace("i", "u"))
    return int(unsigned.max()) < min(length, np.iinfo(values.dtype).max + 1)
