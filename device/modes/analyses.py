"""Builds the analyses that run together on the device."""

from functools import partial

from device.files.references import load_reference
from device.files.trained import load_model
from device.modes import MODES
from device.modes.mode import Loader
from device.settings import Settings
from models import Coach, Counter
from models.counting.coach_and_counter import CoachAndCounter
from models.pipeline import Analysis
from models.samples import naming


def with_counter(analysis: Analysis, counter: Counter) -> list[Analysis]:
    """On the device every throw counts, whatever the mode."""
    if isinstance(analysis, Counter):
        return [analysis]
    if isinstance(analysis, Coach):
        return [CoachAndCounter(analysis, counter)]
    return [analysis, counter]


def check_files(settings: Settings) -> None:
    """Raises InputError unless every mode can be built from the files that the settings name."""
    with naming("coaching.reference"):
        reference = load_reference(settings.reference)
    for mode, name in settings.models.items():
        with naming(f"models.{mode}"):
            MODES[mode].analysis(Loader(lambda: reference, partial(load_model, name_or_path=name)))
    if settings.plan:
        from device.store.plans.plan_file import read_plan  # most devices start sooner without it

        with naming("rehab.plan"):
            read_plan(settings.plan)
