"""The charts of a practice."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Polygon
from matplotlib.ticker import MaxNLocator

from device.modes.coach.words import ANGLE_NAMES, STEP_NAMES
from device.report.drawing import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    RED,
    SHADE,
    as_uri,
    legend_above,
    new_chart,
)
from models.events import (
    ThrowEvent,
)
from models.throwing.faults import FAULTS, STEPS
from models.throwing.judge.trace import Trace

# The part of its step, as shares of it, in which each fault's angle is taken.
_JUDGED = {"release_elevation": (0.6, 1.0)}


def curves(throw: ThrowEvent, trace: Trace) -> str:
    """Each step gets the same width. On a true time axis the release would be a sliver."""
    figure, (axes,) = new_chart(3.0)
    shares = np.linspace(0.0, 1.0, 25)
    seen = [(n, step) for n, step in enumerate(throw["steps"]) if step["status"] != "unknown"]
    lines = (
        ("Upper arm lift", trace.upperarm_deg, BLUE, "-"),
        ("Elbow bend", trace.flexion_deg, ORANGE, "-"),
        ("Forearm lift", trace.forearm_deg, GREY, ":"),
    )
    for label, values, colour, style in lines:
        x, y = np.full((2, len(STEPS), len(shares)), np.nan)
        for number, step in seen:
            t = step["t"] + shares * (step["end_t"] - step["t"])
            x[number], y[number] = number + shares, np.interp(t, trace.t, values)
            if values is trace.flexion_deg and number > STEPS.index("acceleration"):
                y[number] = np.nan  # clipping has thrown off the heading that it needs
        axes.plot(x.ravel(), y.ravel(), style, color=colour, linewidth=2, label=label)
    for number, step in enumerate(throw["steps"]):
        shade = "#fbe3e6" if step["status"] == "fault" else SHADE if number % 2 else "white"
        axes.axvspan(number, number + 1, color=shade, zorder=0, linewidth=0)
    _draw_limits(axes, throw)
    labels = [f"{STEP_NAMES[s['name']]}\n{s['end_t'] - s['t']:.2f} s" for s in throw["steps"]]
    axes.set_xticks(np.arange(len(STEPS)) + 0.5, labels, fontsize=8)
    axes.tick_params(axis="x", length=0)
    axes.set(xlim=(0, len(STEPS)), ylim=(0, 182), yticks=range(0, 181, 45), ylabel="degrees")
    legend_above(axes)
    return as_uri(figure)


def _draw_limits(axes: Axes, throw: ThrowEvent) -> None:
    for fault in FAULTS:
        limit, start = throw["limits"][fault.angle], STEPS.index(fault.step)
        left, right = (start + share for share in _JUDGED.get(fault.angle, (0.0, 1.0)))
        is_elbow = "flexion" in fault.angle
        if is_elbow and limit == throw["limits"]["cocking_elevation"]:
            continue  # one line serves both
        colour = RED if fault.code in throw["faults"] else ORANGE if is_elbow else INK
        axes.plot([left, right], [limit, limit], "--", color=colour, linewidth=1.2)
        text, side = (f"max {limit:g}", "bottom") if fault.when_over else (f"min {limit:g}", "top")
        axes.text(
            (left + right) / 2,
            limit + (2 if fault.when_over else -3),
            text,
            color=colour,
            ha="center",
            va=side,
            fontsize=7.5,
            bbox={"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 0.8},
        )


def arm(trace: Trace, side: str) -> str:
    """Seen square on to the upper arm. The body is only a guide, since no sensor is on it."""
    figure, panels = new_chart(1.5, columns=len(trace.landmarks_t))
    way = 1 if side == "right" else -1
    for axes, (name, t) in zip(panels, trace.landmarks_t.items(), strict=True):
        whole = ~np.isnan(trace.flexion_deg)
        upper, fore, bend = (
            np.radians(np.interp(t, trace.t[whole], v[whole]))
            for v in (trace.upperarm_deg, trace.forearm_deg, trace.flexion_deg)
        )
        # How far the forearm carries on outward follows from the three angles.
        outward = (np.cos(bend) - np.cos(upper) * np.cos(fore)) / max(np.sin(upper), 0.2)
        elbow = np.array([np.sin(upper), -np.cos(upper)])
        hand = elbow + np.array([np.clip(outward, -np.sin(fore), np.sin(fore)), -np.cos(fore)])
        body = np.array([(0, 0.05), (-1.1, 0.05), (-0.95, -1.7), (-0.15, -1.7)]) * (way, 1)
        axes.add_patch(Polygon(body, color="#d5dae1"))
        axes.add_patch(Circle((-0.55 * way, 0.5), 0.33, color="#d5dae1"))
        axes.plot([0, 1.9 * way], [0, 0], ":", color=GREY, linewidth=1)
        for start, end, colour in (((0.0, 0.0), elbow, BLUE), (elbow, hand, INK)):
            axes.plot(
                [start[0] * way, end[0] * way],
                [start[1], end[1]],
                color=colour,
                linewidth=4,
                solid_capstyle="round",
            )
        axes.plot(hand[0] * way, hand[1], "o", color=INK, markersize=6)
        axes.set(xlim=sorted((-1.2 * way, 2.1 * way)), ylim=(-2.05, 2.05), aspect="equal")
        axes.set_title(f"{name}\nlift {np.degrees(upper):.0f}°", loc="center", fontsize=8, y=-0.3)
        axes.axis("off")
    return as_uri(figure)


def trend(throws: Sequence[ThrowEvent]) -> str:
    figure, panels = new_chart(4.2, 3, 2, sharex=True)
    numbers = np.arange(1, len(throws) + 1)
    for axes, fault in zip(panels, [*FAULTS, None], strict=True):
        angle = fault.angle if fault else "arm_slot"
        values = np.array([throw["angles"].get(angle, np.nan) for throw in throws])
        axes.plot(numbers, values, "o-", color=BLUE, markersize=3, linewidth=0.8)
        if fault:
            faulty = np.array([fault.code in throw["faults"] for throw in throws])
            axes.plot(numbers[faulty], values[faulty], "X", color=RED, markersize=7)
            axes.axhline(throws[-1]["limits"][angle], linestyle="--", color=GREY, linewidth=1)
        axes.set_title(ANGLE_NAMES[angle])
        axes.margins(y=0.2)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    for axes in panels[-2:]:
        axes.set_xlabel("throw")
    return as_uri(figure)
