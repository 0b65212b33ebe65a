"""Optimal covariance steering. Start at `solve`."""

from covsteer._errors import (
    CovsteerError,
    InfeasibleError,
    InvalidProblemError,
    JavaError,
    NotConvergedError,
)
from covsteer._solution import Conflict, ConstraintReport, Policy, Solution
from covsteer._solve import solve

__all__ = [
    "Conflict",
    "ConstraintReport",
    "CovsteerError",
    "InfeasibleError",
    "InvalidProblemError",
    "JavaError",
    "NotConvergedError",
    "Policy",
    "Solution",
    "solve",
]
