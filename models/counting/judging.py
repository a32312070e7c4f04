"""From what each sensor saw of a swing to its kind, if it has one."""

from collections.abc import Mapping
from statistics import fmean

import numpy as np

from models.counting import features
from models.counting import thresholds as th
from models.learning.model import Model
from models.samples import ARM_SEGMENTS, Array, InputError

CLASSES = ("neither", "throw", "serve")
# Gentle throws and serves differ more between people than from each other, and a learner that is
# free enough to find them tells them apart by person. So the method `arc` finds them as one class,
# and a plain weighted sum divides it.
ARC_CLASSES = (*CLASSES, "gentle")
TREES, DIVIDER = "{}.trees", "{}.divider"  # its other classifiers, beside each sensor's network

Decision = tuple[str, float]  # the kind and its score


def checked(model: Model) -> Model:
    model.check("count", features.SIZES)
    segments, arc = segments_of(model), model.method == "arc"
    needed = {TREES.format(segment) for segment in segments if arc}
    if (
        model.classes != (ARC_CLASSES if arc else CLASSES)
        or not segments
        or needed - model.classifiers.keys()
    ):
        raise InputError("the model is damaged: it does not tell throws from serves")
    for examples in model.examples.values():
        if fault := examples.fault(len(features.GRID_S), len(CLASSES)):
            raise InputError(f"the model is damaged: {fault}")
    return model


def segments_of(model: Model) -> list[str]:
    return [segment for segment in ARM_SEGMENTS if segment in model.classifiers]


def shares_of(model: Model, windows: Mapping[str, Array]) -> dict[str, Array]:
    describe = features.METHODS[model.method]
    return {segment: classify(model, segment, describe(w)) for segment, w in windows.items()}


def classify(model: Model, segment: str, described: Array) -> Array:
    """One sensor's shares of CLASSES."""
    shares = model.classifiers[segment].probabilities(described)
    if model.method != "arc":
        return shares
    say = np.interp(described[features.JOLT_G], th.SHAKING_G, th.TREES_SAY[segment])
    trees = model.classifiers[TREES.format(segment)].probabilities(described)
    shares = (1.0 - say) * shares + say * trees
    if divider := model.classifiers.get(DIVIDER.format(segment)):
        shares = shares + shares[-1] * divider.probabilities(described)
    return shares[:-1]


def decide(
    method: str, shares: Mapping[str, Array], distances: Mapping[int, float] | None = None
) -> Decision | None:
    """`distances` are to a player's own examples, by class, if they taught any."""
    if not shares:
        return None
    kind, score, sure = _weigh(method, shares)
    if method == "arc" and "forearm" in shares:
        # A toss from the elbow hardly moves the upper arm, which must not outvote the forearm.
        alone = _weigh(method, {"forearm": shares["forearm"]})
        if score < sure and alone[1] > score:
            kind, score, sure = alone
    if distances:
        distance, nearest = min((distance, label) for label, distance in distances.items())
        if len(distances) > 1 or distance <= th.TAUGHT_FAR:  # or it may be the untaught kind
            kind = CLASSES[nearest]
        sure = float(np.interp(distance, [th.TAUGHT_NEAR, th.TAUGHT_FAR], th.TAUGHT_SURE))
    return (kind, score) if score >= sure else None


def _weigh(method: str, shares: Mapping[str, Array]) -> tuple[str, float, float]:
    """The likelier kind, its score, and the score that it needs."""
    _, throw, serve = np.mean(list(shares.values()), axis=0).tolist()
    kind = "throw" if throw >= serve else "serve"
    if method == "paper":
        return kind, max(throw, serve), th.PAPER_SURE
    # A swing that is surely one of the two counts, even if it is hard to say which.
    return kind, throw + serve, fmean(th.SURE[method][segment] for segment in shares)
