"""Time against the number of states and against the horizon."""

from collections.abc import Mapping
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .contest import APPROACH_1, APPROACH_2, CLARABEL, COLD, SDPA, WARM
from .grid import AT_MOST, EQUAL, HORIZONS, STATES, WIDE, Grid, Row

# Colours that stay apart for colour-blind readers, and markers that do so in grey.
LINES = {
    (WIDE, APPROACH_1): ("approach 1 in Clarabel", "#CC79A7", "v:"),
    (WIDE, APPROACH_2): ("approach 2 in Clarabel", "#999999", "^:"),
    (EQUAL, CLARABEL): ("the SDP in Clarabel", "#E69F00", "s-"),
    (EQUAL, SDPA): ("the SDP in SDPA", "#D55E00", "D-"),
    (EQUAL, COLD): ("covsteer, whole cold process", "#56B4E9", "x-"),
    (AT_MOST, WARM): ("covsteer, warm, atMost", "#009E73", "o--"),
    (EQUAL, WARM): ("covsteer, warm", "#0072B2", "o-"),
}


def draw(grid: Grid, file: Path) -> None:
    figure = Figure(figsize=(9, 4.8), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    _panel(left, {n: grid[n, 32] for n in STATES})
    _panel(right, {N: grid[8, N] for N in HORIZONS})
    left.set(title="N = 32", xlabel="states n", ylabel="time (s)")
    right.set(title="n = 8", xlabel="horizon N (steps)")
    figure.legend(*left.get_legend_handles_labels(), loc="outside lower center", ncols=4).set(
        frame_on=False
    )
    file.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(file, dpi=150)


def _panel(axes: Axes, rows: Mapping[int, Row]) -> None:
    for key, (label, colour, style) in LINES.items():
        times = [row[key].seconds for row in rows.values()]
        axes.plot(list(rows), times, style, color=colour, label=label, markersize=5)
    axes.set(xscale="log", yscale="log")
    axes.set_xticks(list(rows), map(str, rows))
    axes.minorticks_off()
    axes.grid(alpha=0.3)
