"""What every chart shares: its look, and its way into the page."""

import base64
import io

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Apart in lightness too, for a grey printer and for colour blindness.
INK, BLUE, PALE_BLUE, ORANGE, RED, GREY, SHADE = (
    "#1b1f24",
    "#0b5cad",
    "#9cc3e8",
    "#c96a00",
    "#b00020",
    "#6b7480",
    "#eef1f5",
)
WIDTH_IN = 4.6  # so that 9 point type is still readable across a phone

matplotlib.rcParams.update(
    {
        "font.size": 9,
        "axes.titlesize": 9.5,
        "axes.titlelocation": "left",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "armcoach",
    }
)


def new_chart(
    height_in: float, rows: int = 1, columns: int = 1, sharex: bool = False
) -> tuple[Figure, list[Axes]]:
    figure = Figure((WIDTH_IN, height_in), layout="constrained")
    return figure, list(figure.subplots(rows, columns, sharex=sharex, squeeze=False).flat)


def legend_above(axes: Axes, columns: int = 3) -> None:
    axes.legend(
        loc="lower center",
        bbox_to_anchor=(0.5, 1.0),
        ncol=columns,
        handlelength=1.4,
        columnspacing=1.0,
    )


def as_uri(figure: Figure) -> str:
    figure.savefig(svg := io.BytesIO(), format="svg", metadata=dict.fromkeys(["Date", "Creator"]))
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.getvalue()).decode()}"
