"""The classifiers of Burns et al. 2018, compared under both of its cross-validations."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.ensemble import ExtraTreesClassifier, RandomForestClassifier
from sklearn.neighbors import KNeighborsClassifier
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from models.learning.forest import Forest
from models.learning.people import Job
from models.rehab.exercise_examples import Examined
from models.rehab.exercise_features import CLASSES, as_worn
from models.rehab.sets import HOPS_A_WINDOW

RANKING_TREES = 250
KEPT_SHARE = 0.75
TREES = 100


def top_ranked(
    x: NDArray[Any], label: NDArray[Any], seed: int, trees: int = RANKING_TREES
) -> NDArray[np.int_]:
    """The columns with the highest Gini importance."""
    ranking = ExtraTreesClassifier(trees, random_state=seed, n_jobs=-1).fit(x, label)
    return np.argsort(-ranking.feature_importances_)[: round(KEPT_SHARE * x.shape[1])]


def forest(x: NDArray[Any], label: NDArray[Any], seed: int) -> Forest:
    """The one of the four that the daemon can run."""
    columns = top_ranked(x, label, seed)
    trees = RandomForestClassifier(TREES, random_state=seed, n_jobs=-1).fit(x[:, columns], label)
    return Forest.from_sklearn(trees, len(CLASSES), columns)


def compare(examined: Sequence[Examined], job: Job) -> dict[str, dict[str, float]]:
    """Percent of exercise windows right. Temporal folds mix people, so they flatter."""
    fold_of, rows = job.fold_of(), []
    for one in (one for one in examined if one.recording.train):
        sizes, seen = Counter(one.labels), Counter[int]()
        for n, kind in ((n, kind) for n, kind in enumerate(one.labels) if kind):
            first, last = (
                (seen[kind] + reach) * job.folds // sizes[kind] for reach in (0, HOPS_A_WINDOW - 1)
            )
            seen[kind] += 1
            window = one.windows[n]
            raw = as_worn(window.rows, window.hops[0].mirrored)
            # A window that would share samples with the next fold is in neither.
            rows.append(
                (
                    one.described[n],
                    raw,
                    one.labels[n],
                    fold_of[one.recording.person],
                    first if first == last else -1,
                )
            )
    x, raw, label, by_person, by_time = map(np.array, zip(*rows, strict=True))
    classifiers: dict[str, Callable[[], Any]] = {
        "random forest": partial(
            RandomForestClassifier, job.scaled(TREES), random_state=job.seed, n_jobs=-1
        ),
        "k-NN, k=1": partial(KNeighborsClassifier, 1),
        "k-NN, k=30": partial(KNeighborsClassifier, 30),
        "SVC": SVC,
    }
    crnn = _crnn() if job.epochs else None
    right: dict[str, dict[str, list[bool]]] = {}
    splits = [
        (n, f, k)
        for n, f in (("people", by_person), ("temporal", by_time))
        for k in sorted(set(f) - {-1})
    ]
    for split, fold, number in job.progress(splits, "comparison"):
        fit, test = (fold != number) & (fold >= 0), fold == number
        if len(set(label[fit])) < 2:
            continue
        scaled = StandardScaler().fit(x[fit]).transform(x)
        scaled = scaled[:, top_ranked(scaled[fit], label[fit], job.seed, job.scaled(RANKING_TREES))]
        said = {
            name: make().fit(scaled[fit], label[fit]).predict(scaled[test])
            for name, make in classifiers.items()
        }
        if crnn:
            epochs = crnn(raw[fit], label[fit], raw[test], job.epochs, job.seed)
            for epoch, (loss, labels) in enumerate(epochs, 1):
                said["CRNN"] = labels  # the last epoch's stand, so the held-out choose nothing
                logging.info(
                    "CRNN, %s fold %d, epoch %d: training loss %.4f, held out %.1f %%",
                    split, number + 1, epoch, loss, 100 * np.mean(labels == label[test]),
                )  # fmt: skip
        for name, labels in said.items():
            right.setdefault(name, {}).setdefault(split, []).extend(labels == label[test])
    return {
        n: {s: round(100 * float(np.mean(r)), 1) for s, r in each.items()}
        for n, each in right.items()
    }


def _crnn() -> Callable[..., Iterator[tuple[float, NDArray[np.int_]]]] | None:
    try:
        from models.papers.burns_2018_crnn import each_epoch
    except ImportError:
        logging.warning("the CRNN is left out: it needs pip install '.[crnn]'")
        return None
    return each_epoch
