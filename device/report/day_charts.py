"""The charts of days and weeks."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from device.report.drawing import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PALE_BLUE,
    RED,
    as_uri,
    legend_above,
    new_chart,
)
from device.store.workload.days import DatedStanding
from device.wording import movement
from models.events import ExposureEvent
from models.samples import Record

_MOST_DATE_LABELS = 5


def load(days: Sequence[DatedStanding]) -> str:
    figure, (axes,) = new_chart(2.8)
    x, bottom = np.arange(len(days)), np.zeros(len(days))
    stacks = {
        "Pitches": ([day["toward_limit"] for day in days], BLUE),
        "Other throws": ([day["throws"] - day["toward_limit"] for day in days], PALE_BLUE),
        "Serves": ([day["serves"] for day in days], ORANGE),
    }
    for label, (counts, colour) in stacks.items():
        if any(counts):
            axes.bar(x, counts, bottom=bottom, color=colour, label=label)
            bottom += counts
    if limit := days[-1]["limit"]:
        axes.axhline(limit, linestyle="--", color=RED, linewidth=1.2, label="Pitch limit")
    for count, number in enumerate(n for n, day in enumerate(days) if day["resting"]):
        label = "Rest due" if count == 0 else ""
        axes.axvspan(
            number - 0.5, number + 0.5, color="#e4e7eb", zorder=0, linewidth=0, label=label
        )
    _date_axis(axes, [day["day"] for day in days])
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    legend_above(axes, 4)
    return as_uri(figure)


def adherence(weeks: Sequence[Record]) -> str:
    figure, (axes,) = new_chart(1.9)
    axes.bar_label(
        axes.bar(range(len(weeks)), [week["percent"] for week in weeks], 0.6, color=BLUE),
        fmt="%g%%",
    )
    axes.set(
        ylim=(0, 115), yticks=(0, 50, 100), xlim=(-0.8, max(len(weeks), 4) - 0.2), xlabel="week of"
    )
    _date_axis(axes, [week["week"] for week in weeks])
    return as_uri(figure)


def ranges(weeks: Sequence[Record]) -> str:
    figure, (axes,) = new_chart(2.5)
    kinds = sorted({kind for week in weeks for kind in week["best_range_deg"]})
    for kind, colour, marker in zip(kinds, (BLUE, ORANGE, INK, GREY), "os^D", strict=False):
        best = [
            (n, w["best_range_deg"][kind])
            for n, w in enumerate(weeks)
            if kind in w["best_range_deg"]
        ]
        axes.plot(*zip(*best, strict=True), marker=marker, color=colour, label=movement(kind))
    axes.set(ylim=(0, 185), yticks=range(0, 181, 45), ylabel="degrees", xlabel="week of")
    _date_axis(axes, [week["week"] for week in weeks])
    legend_above(axes)
    return as_uri(figure)


def histograms(exposures: Sequence[ExposureEvent]) -> str:
    figure, panels = new_chart(3.3, 2, 2)
    columns = {
        "arm lift, degrees": [e["elevation"] for e in exposures],
        "arm speed, deg/s": [e["rate"] for e in exposures],
    }
    for column, (unit, parts) in enumerate(columns.items()):
        width = parts[0]["bin"]
        rows = {
            "Seconds spent": np.sum([part["seconds"] for part in parts], axis=0),
            "Times reached": np.sum([part["events"] for part in parts], axis=0),
        }
        for row, (title, counts) in enumerate(rows.items()):
            axes = panels[2 * row + column]
            axes.bar(np.arange(len(counts)) * width, counts, 0.9 * width, align="edge", color=BLUE)
            if row == 0:  # rest would dwarf all else
                axes.set_yscale("symlog", linthresh=1)
                axes.yaxis.set_major_formatter("{x:g}")
            else:
                axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
            axes.set(title=title, xlabel=unit, xticks=np.arange(0, len(counts) + 1, 4) * width)
    return as_uri(figure)


def distributions(angles: Mapping[str, Record]) -> str:
    rows = (len(angles) + 1) // 2
    figure, panels = new_chart(1.35 * rows, rows, 2)
    for axes, (name, angle) in zip(panels, angles.items(), strict=False):
        starts, seconds = zip(*angle["seconds_from_deg"].items(), strict=True)
        axes.bar(
            starts,
            100 * np.array(seconds) / sum(seconds),
            0.9 * angle["band_deg"],
            align="edge",
            color=BLUE,
        )
        axes.axvline(angle["p95"], linestyle="--", color=RED, linewidth=1)
        axes.set(title=f"{movement(name)}: {angle['p95']}°", ylabel="% of time")
    for axes in panels[len(angles) :]:
        axes.axis("off")
    return as_uri(figure)


def _date_axis(axes: Axes, days: Sequence[str]) -> None:
    places = range(len(days) - 1, -1, -max(-(-len(days) // _MOST_DATE_LABELS), 1))
    dates = [date.fromisoformat(days[place]) for place in places]
    axes.set_xticks(list(places), [f"{day.day} {day:%b}" for day in dates])
