"""A problem as the peers see it: plain arrays, in deviations from the nominal path."""

import json
from dataclasses import dataclass
from pathlib import Path
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Json = dict[str, Any]


@dataclass(frozen=True)
class Face:
    """P(a'z ≤ b[k]) ≥ 1 − risk, where z is the state or the input."""

    variable: str
    steps: range
    a: Array
    b: Array
    quantile: float
    reference: float | None  # the standard deviation of a'z at which the tangent is taken


@dataclass(frozen=True)
class Bound:
    """Cov z[indices] ⪯ at_most."""

    variable: str
    steps: range
    indices: list[int]
    at_most: Array


@dataclass(frozen=True)
class Waypoint:
    step: int
    indices: list[int]
    mean: Array


class Problem:
    """Reads the JSON that covsteer itself writes, with full terminal conditions and no Qf."""

    def __init__(self, file: Path) -> None:
        data = json.loads(file.read_text())
        dynamics, cost, terminal = data["dynamics"], data["cost"], data["terminal"]
        if "Qf" in cost or set(terminal) != {"mean", "covariance", "relation"}:
            raise ValueError(f"{file}: the peers take full terminal conditions and no Qf")
        self.N: int = data["horizon"]
        self.A, self.B, self.D = (self._per_step(dynamics[key]) for key in "ABD")
        self.Q, self.R = (self._per_step(cost[key]) for key in "QR")
        self.n: int = self.B.shape[1]
        self.p: int = self.B.shape[2]
        nominal = data.get("nominal", {})
        x = np.array(nominal.get("states", np.zeros((self.N + 1, self.n))))
        u = np.array(nominal.get("inputs", np.zeros((self.N, self.p))))
        self.nominal: dict[str, Array] = {"state": x, "control": u}
        moved = (self.A @ x[:-1, :, None] + self.B @ u[:, :, None])[:, :, 0]
        self.c: Array = self._per_step(dynamics.get("c", [0.0] * self.n)) + moved - x[1:]
        self.mu0: Array = data["initial"]["mean"] - x[0]
        self.Sigma0: Array = np.array(data["initial"]["covariance"])
        self.Sigmaf: Array = np.array(terminal["covariance"])
        self.equal: bool = terminal["relation"] == "equal"
        self.waypoints = [Waypoint(self.N, list(range(self.n)), terminal["mean"] - x[-1])]
        self.faces: list[Face] = []
        self.bounds: list[Bound] = []
        for constraint in data.get("constraints", []):
            self._add(constraint)

    def _per_step(self, value: Any) -> Array:
        if isinstance(value, dict):
            return np.array(value["perStep"])
        return np.broadcast_to(value, (self.N, *np.shape(value)))

    def _add(self, given: Json) -> None:
        if given["type"] == "waypoint":
            step, indices = given["step"], given["indices"]
            mean = given["mean"] - self.nominal["state"][step, indices]
            self.waypoints.append(Waypoint(step, indices, mean))
            return
        variable = given["variable"]
        steps = range(given["steps"]["from"], given["steps"]["to"] + 1)
        if given["type"] == "covarianceBound":
            self.bounds.append(Bound(variable, steps, given["indices"], np.array(given["atMost"])))
            return
        risk, nominal = given["risk"], self.nominal[variable]
        gaussian = given["bound"] == "gaussian"
        quantile = -NormalDist().inv_cdf(risk) if gaussian else ((1 - risk) / risk) ** 0.5
        for a, b in _half_spaces(given, nominal.shape[1]):
            reference = (a @ given["reference"] @ a) ** 0.5 if "reference" in given else None
            self.faces.append(Face(variable, steps, a, b - nominal @ a, quantile, reference))

    @property
    def deviations(self) -> Array:
        """√diag Σf, the scale of each state."""
        return np.sqrt(np.diag(self.Sigmaf))

    @property
    def has_means(self) -> bool:
        """Whether a mean other than the nominal path could be needed."""
        offsets = [self.mu0, self.c, *(waypoint.mean for waypoint in self.waypoints)]
        rounding = 1e-13 * np.abs(self.nominal["state"]).max()
        return bool(self.faces) or any(np.abs(offset).max() > rounding for offset in offsets)

    @property
    def variables(self) -> int:
        """The scalars of the paper's SDP: Σ, U and Y at each step, and μ and v if needed."""
        order = self.n + self.p
        return self.N * (order * (order + 1) // 2 + order * self.has_means)


def _half_spaces(given: Json, size: int) -> list[tuple[Array, float]]:
    if given["type"] == "box":
        return [
            (sign * np.eye(size)[index], sign * limit)
            for sign, side in ((-1, "lower"), (1, "upper"))
            for index, limit in zip(given["indices"], given[side], strict=True)
            if limit is not None
        ]
    return list(zip(np.atleast_2d(given["a"]), np.atleast_1d(given["b"]), strict=True))
