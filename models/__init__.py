"""The analysis: arrays in, events out.

The names below are public and stay compatible (docs/python.md). Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from models.counting.counter import Counter
from models.learning.model import Model
from models.pipeline import Pipeline
from models.samples import Batch, InputError
from models.throwing.coach import Coach
from models.throwing.drill import Drill
from models.throwing.judge.elbow_torque import BodySize
from models.throwing.steps.reference import Reference
from models.wear.wearing import Wearing

if TYPE_CHECKING:
    from models.rehab.exercises import Exercises
    from models.rehab.tasks import Tasks

__all__ = [
    "Batch",
    "BodySize",
    "Coach",
    "Counter",
    "Drill",
    "Exercises",
    "InputError",
    "Model",
    "Pipeline",
    "Reference",
    "Tasks",
    "Wearing",
]
_ON_DEMAND = {"Exercises": "models.rehab.exercises", "Tasks": "models.rehab.tasks"}


def __getattr__(name: str) -> object:
    """A device that is coaching starts sooner without the rehab analyses."""
    if name not in _ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_ON_DEMAND[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
