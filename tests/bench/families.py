"""How the coach does on ways of throwing that it has never met, and without each of its parts.

    python -m tests.bench.families DATA

For each family of synthetic throwers, the trees are trained again without anyone who has a trace
of it, and scored on new people who all have it.
"""

import sys
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from unittest.mock import patch

from joblib import Parallel, delayed

from device.files.labelled import read_recordings
from models import Coach, Model, Pipeline, Wearing
from models.learning.people import Job
from models.scoring.coach import CoachScore
from models.scoring.timing import run_timed
from models.synthetic.throwers.people import FAMILIES, person
from models.throwing import thresholds
from models.throwing.steps.likeness import METHOD, MODE, TREES
from models.training import steps

REAL = ("novices", "lab", "tennis", "shoulder", "daily_tasks")
PEOPLE, ROUNDS = 1500, 50  # less than the shipped model has, since there are sixteen to train
SCORED_PEOPLE = 30  # with four throws each
FREE_ORDER = dict.fromkeys(
    ["SKIP_COST", "PASS_COST", "LINGER_COST", "BACK_COST", "RELEASED_COST"], 0.0
)


def scored(model, recordings):
    score = CoachScore()
    for wearing, batches, truth in recordings:
        events, _ = run_timed(Pipeline([Coach(model=model)], wearing), batches)
        score.add("", None, events, truth)
    return score.result()


def throwers(families):
    for seed in range(SCORED_PEOPLE):
        one = person(seed, families, only_throws=True)
        yield Wearing(), [one.recording], one.truth


def real(folder):
    return ((r.wearing, r.batches(), r.truth) for r in read_recordings(folder))


def line(score):
    right = score["judged"].get("all", {"percent": 0.0})["percent"]
    found = f"found {score['found']} of {score['throws']}, {score['false_throws']} false"
    return f"{found}, {right:.1f} % right, {score['false_fault_throws']} wrong cues"


def left_out(examples, shipped, family):
    model = replace(shipped, classifiers={TREES: examples.fit(ROUNDS, 0, [family])})
    return [scored(each, throwers([family])) for each in (model, shipped)]


def without_part(part, shipped, data):
    trees = shipped.classifiers[TREES]
    flat = replace(shipped, classifiers={TREES: replace(trees, leaf_shares=0 * trees.leaf_shares)})
    model = flat if part == "trees made flat" else shipped
    costs = FREE_ORDER if part == "order ignored" else {"SKIP_COST": thresholds.SKIP_COST}
    with patch.multiple(thresholds, **costs):
        scores = {name: scored(model, real(data / name)) for name in ("pitches", "field")}
        return scores | {"synthetic": scored(model, throwers(None))}


def main(data):
    shipped, parts = Model.shipped(MODE), ("whole", "trees made flat", "order ignored")
    with Parallel(n_jobs=-1) as parallel:
        for part, scores in zip(
            parts, parallel(delayed(without_part)(p, shipped, data) for p in parts), strict=True
        ):
            print(part, *(f"  {name}: {line(score)}" for name, score in scores.items()), sep="\n")
        job = Job([r for name in REAL for r in read_recordings(data / name)], METHOD)
        examples = steps.examples(job, PEOPLE)
        results = parallel(delayed(left_out)(examples, shipped, family) for family in FAMILIES)
    for family, (unmet, met) in zip(FAMILIES, results, strict=True):
        print(f"{family} left out: {line(unmet)}. Shipped: {line(met)}")
    percents = [unmet["judged"]["all"]["percent"] for unmet, _ in results]
    print(f"Left out: {fmean(percents):.1f} % right on average, and {min(percents):.1f} at worst")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
