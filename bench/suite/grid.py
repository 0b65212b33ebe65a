"""Measures every solver on the problems of the paper's two tables and on its two examples."""

import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from . import baselines, drss
from .contest import APPROACH_1, APPROACH_2, CLARABEL, COLD, SDPA, WARM, Contest, Result
from .problem import Problem
from .process import ROOT

STATES = (4, 8, 16, 32)  # at N = 32
HORIZONS = (8, 16, 32, 64, 128, 256)  # at n = 8
EXAMPLES = ("planar", "quadrotor")
EQUAL, AT_MOST, WIDE = "equal", "atMost", "atMost, wide"
PEERS = {EQUAL: (SDPA, CLARABEL), AT_MOST: (), WIDE: (APPROACH_1, APPROACH_2)}
SLOW = 1 / 40  # of the cap: a peer that takes longer gets no further seeds

Size = tuple[int, int]  # n and N


@dataclass(frozen=True)
class Cell:
    """One solver on one kind of problem, with a result for each seed that it was given."""

    variables: int
    results: list[Result]

    @property
    def failure(self) -> Result | None:
        return next((result for result in self.results if not result.done), None)

    @property
    def seconds(self) -> float:
        """The median, or NaN unless every seed was solved."""
        return float("nan") if self.failure else median(r.seconds for r in self.results)


Row = dict[tuple[str, str], Cell]  # by terminal condition and solver
Grid = dict[Size | str, Row]


def measure(contest: Contest, seeds: int, one_jvm: bool) -> Grid:
    """Each size has a JVM of its own, as bench/time would give it, unless `one_jvm` saves that."""
    sizes = sorted({(n, 32) for n in STATES} | {(8, N) for N in HORIZONS})
    files = {
        size: {
            condition: [problem_file(contest, size, condition, seed + 1) for seed in range(seeds)]
            for condition in PEERS
        }
        for size in sizes
    }
    warm: dict[Path, Result] = {}
    for together in [sizes] if one_jvm else [[size] for size in sizes]:
        print("covsteer, warm: (n, N) =", *together, file=sys.stderr)
        batch = [file for size in together for group in files[size].values() for file in group]
        warm.update(zip(batch, contest.warm(batch, "--memory"), strict=True))
    capped: dict[str, list[Size]] = {peer: [] for peers in PEERS.values() for peer in peers}
    grid: Grid = {size: _random(contest, size, files[size], warm, capped) for size in sizes}
    for name in EXAMPLES:
        print(f"covsteer: {name}", file=sys.stderr)
        file = contest.example(name)
        results = {
            WARM: contest.warm([file], "--memory", heap="256m")[0],
            COLD: contest.cold(file, ROOT / "examples" / f"{name}.yaml"),
        } | {peer: contest.peer(peer, file) for peer in PEERS[EQUAL]}
        variables = Problem(file).variables
        grid[name] = {(EQUAL, solver): Cell(variables, [r]) for solver, r in results.items()}
    return grid


def problem_file(contest: Contest, size: Size, condition: str, seed: int = 1) -> Path:
    n, N = size
    wide = condition == WIDE
    problem = drss.for_baselines(n, N, seed) if wide else drss.unconstrained(n, N, seed, condition)
    return contest.save(f"n{n}-N{N}-{'wide' if wide else condition}-{seed}", problem)


def _random(
    contest: Contest,
    size: Size,
    files: dict[str, list[Path]],
    warm: dict[Path, Result],
    capped: dict[str, list[Size]],
) -> Row:
    problem = Problem(files[EQUAL][0])
    row: Row = {}
    for condition, group in files.items():
        row[condition, WARM] = Cell(problem.variables, [warm[file] for file in group])
        if condition == EQUAL:
            row[condition, COLD] = Cell(problem.variables, [contest.cold(file) for file in group])
        for peer in PEERS[condition]:
            approach = {APPROACH_1: 1, APPROACH_2: 2}.get(peer)
            variables = baselines.variables(problem, approach) if approach else problem.variables
            row[condition, peer] = Cell(variables, _peer(contest, peer, group, size, capped[peer]))
    return row


def _peer(
    contest: Contest, peer: str, files: list[Path], size: Size, capped: list[Size]
) -> list[Result]:
    if any(n <= size[0] and size[1] >= N for n, N in capped):
        return [Result(end="skipped", note="a smaller one is past the cap")]
    first = contest.peer(peer, files[0])
    if first.end in ("time", "memory"):
        capped.append(size)
    quick = first.done and first.seconds < SLOW * contest.seconds
    return [first, *(contest.peer(peer, file) for file in files[1:] if quick)]
