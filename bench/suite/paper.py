"""The paper's tables and examples as text, with the checks on the costs and the targets."""

import math
from collections.abc import Iterable

from .contest import APPROACH_1, APPROACH_2, CLARABEL, COLD, SDPA, WARM
from .grid import AT_MOST, EQUAL, EXAMPLES, HORIZONS, PEERS, STATES, Cell, Grid, Row, Size
from .page import NONE, duration, error, figure, memory, table, verdict

TARGETS: dict[Size | str, int] = {
    (4, 32): 20,
    (8, 32): 100,
    (8, 256): 100,
    (16, 32): 300,
    (32, 32): 1000,
    "planar": 10,
    "quadrotor": 20,
}
AT_MOST_ALLOWANCE = 3
SAME_COST = 1e-5
CLARABELS_COST = 1e-4  # at a tolerance of 1e-7 its cost can be 1e-5 above SDPA's
OUR_ERROR = 1e-6


def tables(grid: Grid) -> dict[str, str]:
    return {
        "states": _table("n", {str(n): grid[n, 32] for n in STATES}),
        "horizons": _table("N", {str(N): grid[8, N] for N in HORIZONS}),
        "examples": _table("example", {name: grid[name] for name in EXAMPLES}),
    }


def _table(label: str, rows: dict[str, Row]) -> str:
    head = [label, "target", "solver", "variables", "seeds", "time", "slowest seed"]
    lines = [
        [name if i == 0 else "", condition, solver, f"{cell.variables:,}", *_figures(cell)]
        for name, row in rows.items()
        for i, ((condition, solver), cell) in enumerate(row.items())
    ]
    return table([*head, "peak memory", "cost", "replay error"], lines, text_columns=3)


def _figures(cell: Cell) -> list[str]:
    if cell.failure:
        return [NONE, cell.failure.note, NONE, NONE, NONE, NONE]
    results = cell.results
    notes = "".join({f" ({result.note})" for result in results if result.note})
    return [
        str(len(results)),
        duration(cell.seconds) + notes,
        duration(max(result.seconds for result in results)) if len(results) > 1 else NONE,
        memory(max(result.peak_bytes for result in results)),
        f"{results[0].cost:.8g}",
        error(max(result.error for result in results)),
    ]


def targets(grid: Grid) -> str:
    lines = []
    for key, target in TARGETS.items():
        row = grid[key]
        times = {peer: row[EQUAL, peer].seconds for peer in PEERS[EQUAL]}
        finished = {peer: seconds for peer, seconds in times.items() if not math.isnan(seconds)}
        peer = min(finished, key=finished.__getitem__, default=None)
        name = key if isinstance(key, str) else f"n = {key[0]}, N = {key[1]}"
        for condition, floor in ((EQUAL, target), (AT_MOST, target / AT_MOST_ALLOWANCE)):
            if (condition, WARM) in row:
                ours = row[condition, WARM].seconds
                ratio = times[peer] / ours if peer else math.nan
                lines.append(
                    [
                        name if condition == EQUAL else f"{name}, `atMost`",
                        f"{peer}, {duration(times[peer])}" if peer else "none within the caps",
                        duration(ours),
                        figure(ratio),
                        f"{floor:,.0f}",
                        verdict(ratio >= floor) if peer else NONE,
                    ]
                )
    head = ["problem", "faster peer", "covsteer, warm", "ratio", "target", "outcome"]
    return table(head, lines, text_columns=2)


def checks(grid: Grid) -> tuple[str, bool]:
    """The table of checks, and whether all hold."""
    ours = [
        result.error if result.done else math.inf
        for row in grid.values()
        for (_, solver), cell in row.items()
        for result in cell.results
        if solver in (WARM, COLD)
    ]
    same = "cost equals covsteer's"
    found = [
        ("covsteer solves, and its policy meets the constraints", ours, OUR_ERROR),
        (f"SDPA's {same}", [*map(abs, _excesses(grid, SDPA))], SAME_COST),
        (f"Clarabel's {same}", [*map(abs, _excesses(grid, CLARABEL))], CLARABELS_COST),
        (f"approach 1's {same}", [*map(abs, _excesses(grid, APPROACH_1))], SAME_COST),
        ("approach 2's cost is no lower", [-e for e in _excesses(grid, APPROACH_2)], SAME_COST),
    ]
    lines, passed = [], True
    for claim, misses, allowed in found:
        holds = all(miss <= allowed for miss in misses)
        passed &= holds
        outcome = ("holds" if holds else "**fails**") if misses else NONE
        lines.append([claim, str(len(misses)), error(max([0, *misses])), outcome])
    return table(["check", "solves", "worst relative miss", "outcome"], lines), passed


def _excesses(grid: Grid, peer: str) -> Iterable[float]:
    """The peer's cost over ours, less 1, wherever both converged."""
    for row in grid.values():
        for (condition, solver), cell in row.items():
            for theirs, ours in zip(cell.results, row[condition, WARM].results, strict=False):
                if solver == peer and ours.done and theirs.done and not theirs.note:
                    yield theirs.cost / ours.cost - 1
