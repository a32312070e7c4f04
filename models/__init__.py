"""The analysis: arrays in, events out.

The names below are public and stay compatible (docs/python.md). Submodules are internal.
"""

from models.counting.counter import Counter
from models.learning.model import Model
from models.motion.wearing import Wearing
from models.pipeline import Pipeline
from models.rehab.sets import Exercises
from models.rehab.tasks import Tasks
from models.samples import Batch, InputError
from models.throwing.coach import Coach
from models.throwing.drill import Drill
from models.throwing.elbow_torque import BodySize
from models.throwing.reference import Reference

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
