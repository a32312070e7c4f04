"""Trains the counter with scikit-learn, and scores it on people that it has not seen."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.tree import DecisionTreeClassifier

from models.counting import features, judging
from models.counting.judging import ARC_CLASSES, CLASSES
from models.learning.fitting import fit_network, fit_trees
from models.learning.forest import Forest
from models.learning.model import Classifier, Model
from models.learning.network import Network
from models.learning.people import Job
from models.samples import ARM_SEGMENTS
from models.scoring.counts import CountScore, over_splits
from models.training import counter_examples as ex
from models.training.counter_rows import Table, table_of
from models.training.counter_scores import Described, add_scores

METHODS = ("arc", "paper")
TREES, PAPER_TREES = 24, 160  # beside a network, a few trees do
LEAF_ROWS = {"forearm": 3, "upperarm": 5}  # noisy rough rows would swell the file
NETWORK_UNITS, NETWORK_SEEN, NETWORK_DECAY = 48, 220_000, 0.7
# So tight that the divider is little more than the difference between the two kinds' means.
DIVIDER_FREEDOM = 5e-5
DIVIDER_REAL_WEIGHT = 0.1  # real rows are many copies of a few people
SYNTHETIC_PLAYERS, CASUAL_PLAYERS = 300, 220
PAPER_MOST_FEATURES = 8


def train(job: Job) -> tuple[Model, dict[str, Any]]:
    """The model from everyone, and the scores by source with each fold's people held out."""
    arc = job.method == "arc"
    recordings = [
        *job.recordings,
        *ex.synthetic_throwers(job.scaled(SYNTHETIC_PLAYERS), job.seed, loose=arc),
        *ex.casual_players(job.scaled(CASUAL_PLAYERS) * arc, job.seed),
    ]
    examined = [ex.examine(r, job.method) for r in job.progress(recordings, "recording")]
    rng = np.random.default_rng(job.seed)
    tables = {s: table_of(examined, s, job, rng) for s in job.progress(ARM_SEGMENTS, "sensor")}
    model = _fit(tables, [], job, job.seed)

    rounds = [(split, people) for split in range(job.splits) for people in job.held_out(split)]
    real = [Described.of(one, job.method) for one in examined[: len(job.recordings)] if rounds]
    splits: list[dict[str, CountScore]] = [defaultdict(CountScore) for _ in range(job.splits)]
    rng = np.random.default_rng(job.seed)
    for split, people in job.progress(rounds, "fit"):
        unseen = [each for each in real if each.one.recording.person in people]
        add_scores(unseen, _fit(tables, people, job, job.seed + split), splits[split], rng)
    return model, {
        name: over_splits([scores[name].result() for scores in splits])
        for name in sorted(splits[0])
    }


def _fit(tables: dict[str, Table], held_out: Sequence[str], job: Job, seed: int) -> Model:
    classifiers: dict[str, Classifier] = {}
    for segment, whole in tables.items():
        used = ~np.isin(whole.person, held_out)
        table = Table(*(column[used] for column in vars(whole).values()))
        if job.method == "paper":
            classifiers[segment] = _fit_paper(table, job.scaled(PAPER_TREES), seed)
            continue
        classes = len(ARC_CLASSES)
        label = np.where(table.gentle, classes - 1, table.label)
        # Rough rows blunt the network on clean swings, and the trees make better use of them.
        sizes, smooth = (NETWORK_UNITS, job.scaled(NETWORK_SEEN), NETWORK_DECAY), ~table.rough
        network = fit_network(table.x[smooth], label[smooth], classes, seed, *sizes, steadied=True)
        classifiers[segment] = _rounded(network)
        classifiers[judging.TREES.format(segment)] = fit_trees(
            table.x, label, classes, TREES, seed, LEAF_ROWS[segment]
        )
        if table.gentle.any():
            classifiers[judging.DIVIDER.format(segment)] = _fit_divider(table)
    names = CLASSES if job.method == "paper" else ARC_CLASSES
    return Model("count", job.method, names, classifiers, job.card())


def _rounded(network: Network) -> Network:
    """To three digits, which is all that training settles, so that the file packs smaller."""
    weights = network.hidden_weights.astype(np.float16).astype(np.float32)
    return replace(network, hidden_weights=weights)


def _fit_divider(table: Table) -> Network:
    """A weighted sum of the arc's features, as a network with one unit for each of its signs."""
    x, size = table.x[table.gentle], features.ARC_SIZE
    mean, spread = x.mean(axis=0), x.std(axis=0) + 1e-6
    fitted = LogisticRegression(C=DIVIDER_FREEDOM).fit(
        ((x - mean) / spread)[:, :size],
        table.label[table.gentle],
        np.where(table.person[table.gentle] == "", 1.0, DIVIDER_REAL_WEIGHT),
    )
    toward_serve = np.zeros(len(mean) + 1)
    toward_serve[:size], toward_serve[-1] = fitted.coef_[0], fitted.intercept_[0]
    hidden = np.column_stack([-toward_serve, toward_serve])
    output = np.array([[0, 1, 0, 0], [0, 0, 1, 0], [-100, 0, 0, -100]])
    return Network(*(array.astype(np.float32) for array in (mean, spread, hidden, output)))


def _fit_paper(table: Table, trees: int, seed: int) -> Forest:
    columns = _select_forward(table.x, table.label, table.person, seed)
    bagged = RandomForestClassifier(trees, max_features=None, random_state=seed, n_jobs=-1)
    return Forest.from_sklearn(bagged.fit(table.x[:, columns], table.label), len(CLASSES), columns)


def _select_forward(
    x: NDArray[np.float32], label: NDArray[np.int_], person: NDArray[np.str_], seed: int
) -> NDArray[np.int_]:
    """Adds features while they help. One tree, tested on other people, stands in for them all."""
    half = (
        np.where(person == "", np.arange(len(x)), np.unique(person, return_inverse=True)[1]) % 2
        == 0
    )
    weight = 1.0 / np.bincount(label)[label]

    def accuracy(columns: list[int]) -> float:
        right = 0.0
        for fit in (half, ~half):
            tree = DecisionTreeClassifier(max_depth=8, random_state=seed)
            tree.fit(x[fit][:, columns], label[fit], weight[fit])
            right += weight[~fit] @ (tree.predict(x[~fit][:, columns]) == label[~fit])
        return right

    chosen: list[int] = []
    best = -1.0
    while len(chosen) < PAPER_MOST_FEATURES:
        score, column = max(
            (accuracy([*chosen, c]), c) for c in range(x.shape[1]) if c not in chosen
        )
        if score <= best:
            break
        best, chosen = score, [*chosen, column]
    return np.array(chosen)
