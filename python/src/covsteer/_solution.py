"""A result file's content as NumPy arrays, with time as the first axis."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False, kw_only=True)
class Policy:
    """The feedback law u[k] = K[k] (x[k] − mean[k]) + v[k], for k = 0..N−1."""

    K: Array
    """The gains, N×p×n."""
    v: Array
    """The feedforward inputs, N×p."""
    mean: Array
    """The planned mean of the state, (N+1)×n."""
    input_noise: Array | None = None
    """The covariance of noise to add to u[k], N×p×p, where the relaxation is not tight."""

    def control(self, k: int, x: ArrayLike, rng: np.random.Generator | None = None) -> Array:
        """Returns the input for state x at step k, or a row of inputs for each row of states.

        Input noise, if the policy has any, is drawn from `rng` and added.
        """
        horizon, p, n = self.K.shape
        if not 0 <= k < horizon:
            raise IndexError(f"k: found {k}, need a step from 0 to {horizon - 1}")
        state = np.atleast_1d(np.asarray(x, dtype=np.float64))
        if state.shape[-1] != n:
            raise ValueError(f"x: found shape {state.shape}, need {n} entries on the last axis")
        u: Array = (state - self.mean[k]) @ self.K[k].T + self.v[k]
        if self.input_noise is not None:
            u += np.random.default_rng(rng).multivariate_normal(
                np.zeros(p), self.input_noise[k], size=u.shape[:-1], check_valid="ignore"
            )
        return u


@dataclass(frozen=True, kw_only=True)
class ConstraintReport:
    """How the policy meets one constraint. `risk` is NaN for a kind that has none."""

    type: str
    name: str
    active: bool
    risk: float
    margin: float
    worst_step: int


@dataclass(frozen=True, kw_only=True)
class Conflict:
    """One of the constraints that together cannot be met, and how far it alone must move."""

    key: str
    description: str
    steps: tuple[int, ...]
    distance: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """A policy, the moments that it gives, and what was proved about it."""

    status: str
    message: str
    cost: float
    cost_lower_bound: float
    policy: Policy = field(repr=False)
    mean: Array = field(repr=False)
    """(N+1)×n."""
    covariance: Array = field(repr=False)
    """(N+1)×n×n."""
    input_mean: Array = field(repr=False)
    """N×p."""
    input_covariance: Array = field(repr=False)
    """N×p×p."""
    constraints: tuple[ConstraintReport, ...] = field(repr=False)
    relaxation_gap: float
    engine: str
    iterations: int
    solve_time: float
    """Seconds."""


def read_solution(result: dict[str, Any]) -> Solution:
    return Solution(
        status=result["status"],
        message=result["message"],
        cost=_number(result, "cost"),
        cost_lower_bound=_number(result, "costLowerBound", -math.inf),
        policy=Policy(
            K=_array(result["policy"]["K"]),
            v=_array(result["policy"]["v"]),
            mean=_array(result["policy"]["mean"]),
            input_noise=_array(noise) if (noise := result["policy"].get("inputNoise")) else None,
        ),
        mean=_array(result["mean"]),
        covariance=_array(result["covariance"]),
        input_mean=_array(result["inputMean"]),
        input_covariance=_array(result["inputCovariance"]),
        constraints=tuple(_read_report(item) for item in result["constraints"]),
        relaxation_gap=_number(result, "relaxationGap"),
        engine=result["engine"],
        iterations=result["iterations"],
        solve_time=_number(result, "solveTime"),
    )


def read_conflict(item: dict[str, Any]) -> Conflict:
    return Conflict(
        key=item["key"],
        description=item["description"],
        steps=tuple(item["steps"]),
        distance=_number(item, "distance"),
    )


def _read_report(item: dict[str, Any]) -> ConstraintReport:
    return ConstraintReport(
        type=item["type"],
        name=item["name"],
        active=item["active"],
        risk=_number(item, "risk"),
        margin=_number(item, "margin"),
        worst_step=item["worstStep"],
    )


def _array(values: list[Any]) -> Array:
    return np.array(values, dtype=np.float64)


def _number(item: dict[str, Any], key: str, missing: float = math.nan) -> float:
    """JSON has null for a number that is not finite."""
    value = item.get(key)
    return missing if value is None else float(value)
