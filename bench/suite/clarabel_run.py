"""What the scripts that call Clarabel share."""

from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np

from .problem import Array

TOLERANCE = 1e-7
SETTINGS: dict[str, Any] = {
    "tol_gap_abs": TOLERANCE,
    "tol_gap_rel": TOLERANCE,
    "tol_feas": TOLERANCE,
    "max_threads": 1,
    "verbose": False,
}


def median_seconds(solve: Callable[[], float]) -> float:
    """Repeats a short solve, up to five times within a second."""
    times = [solve()]
    while len(times) < 5 and sum(times) + times[0] < 1:
        times.append(solve())
    return median(times)


def save(file: str, seconds: float, converged: bool, answer: dict[str, Array]) -> None:
    np.savez(file, allow_pickle=False, seconds=seconds, converged=converged, **answer)
