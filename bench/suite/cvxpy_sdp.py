"""The paper's SDP as a user would write it in CVXPY, solved by Clarabel.

Usage: python -m suite.cvxpy_sdp PROBLEM.json ANSWER.npz [--once]
"""

import sys
from pathlib import Path
from typing import Any

import cvxpy
import numpy as np
from scipy import sparse
from scipy.linalg import block_diag

from . import clarabel_run
from .problem import Array, Problem
from .replay import gain

cp: Any = cvxpy  # its annotations do not cover the functions that it exports


class Model:
    """States are in units of √diag Σf, and inputs in units that move a state by one in √N steps."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        n, N = problem.n, problem.N
        x = problem.deviations
        u = 1 / (np.abs(problem.B / x[:, None]).max(axis=(0, 1)) * np.sqrt(N))
        self.units = np.concatenate([x, u])
        self.blocks = [cp.Variable((len(self.units),) * 2, PSD=True) for _ in range(N)]
        self.unit = {"state": x, "control": u}
        self.covariance: dict[str, list[Any]] = {
            "state": [X[:n, :n] for X in self.blocks],
            "control": [X[n:, n:] for X in self.blocks],
        }
        self.mean = {"state": cp.Variable((N + 1, n)), "control": cp.Variable((N, problem.p))}
        self.costs: list[Any] = []
        self.rows: list[Any] = []
        self._covariances()
        if problem.has_means:
            self._means()
            self._tangents("state")
            self._tangents("control")

    def _covariances(self) -> None:
        problem, x = self.problem, self.unit["state"]
        upper = np.triu_indices(problem.n)  # each equality once
        Sigma = self.covariance["state"]
        self.rows.append((Sigma[0] - problem.Sigma0 / np.outer(x, x))[upper] == 0)
        for k, X in enumerate(self.blocks):
            F = np.hstack([problem.A[k], problem.B[k]]) * self.units / x[:, None]
            D = problem.D[k] / x[:, None]
            moved = F @ X @ F.T + D @ D.T
            if k + 1 < problem.N:
                self.rows.append((Sigma[k + 1] - moved)[upper] == 0)
            else:
                Sigma.append(moved)
        weights = [block_diag(Q, R) for Q, R in zip(problem.Q, problem.R, strict=True)]
        scaled = np.vstack(weights * np.outer(self.units, self.units))
        self.costs.append(cp.sum(cp.multiply(scaled, cp.vstack(self.blocks))))
        room = problem.Sigmaf / np.outer(x, x) - Sigma[-1]
        self.rows.append(room[upper] == 0 if problem.equal else room >> 0)
        for bound in problem.bounds:
            unit = self.unit[bound.variable][bound.indices]
            chosen = np.ix_(bound.indices, bound.indices)
            for k in bound.steps:
                limited = self.covariance[bound.variable][k][chosen]
                self.rows.append(bound.at_most / np.outer(unit, unit) - limited >> 0)

    def _means(self) -> None:
        problem, mu, v = self.problem, self.mean["state"], self.mean["control"]
        self.rows.append(mu[0] == problem.mu0)
        states, inputs = cp.vec(mu[:-1], order="C"), cp.vec(v, order="C")
        A, B, Q, R = map(_sparse_diagonal, (problem.A, problem.B, problem.Q, problem.R))
        self.rows.append(cp.vec(mu[1:], order="C") == A @ states + B @ inputs + problem.c.ravel())
        self.costs += [cp.quad_form(z, W, assume_PSD=True) for z, W in ((states, Q), (inputs, R))]
        self.rows += [mu[point.step, point.indices] == point.mean for point in problem.waypoints]

    def _tangents(self, variable: str) -> None:
        """One vector inequality for each face, over all its steps."""
        faces = [face for face in self.problem.faces if face.variable == variable]
        if not faces:
            return
        stacked = cp.vstack([cp.vec(C, order="C") for C in self.covariance[variable]])
        for face in faces:
            if face.reference is None:
                raise ValueError("a chance constraint without a reference is not convex")
            steps, a = slice(face.steps.start, face.steps.stop), face.a * self.unit[variable]
            variance = stacked[steps] @ np.kron(a, a)
            spread = face.quantile * (variance / face.reference + face.reference) / 2
            self.rows.append(self.mean[variable][steps] @ face.a + spread <= face.b[steps])

    def policy(self) -> dict[str, Array]:
        scale = np.outer(self.units, self.units)
        K = np.array([gain(np.asarray(X.value) * scale, self.problem.n) for X in self.blocks])
        v = self.mean["control"].value
        return {"K": K, "v": np.zeros(K.shape[:2]) if v is None else v}


def _sparse_diagonal(blocks: Array) -> Any:
    matrix = sparse.block_diag(blocks, format="csc")
    matrix.eliminate_zeros()
    return matrix


def main(source: str, answer: str, *options: str) -> None:
    model = Model(Problem(Path(source)))
    sdp = cp.Problem(cp.Minimize(sum(model.costs)), model.rows)

    def solve() -> float:
        sdp.solve(solver=cp.CLARABEL, warm_start=False, **clarabel_run.SETTINGS)
        return float(sdp.solver_stats.solve_time or 0)

    seconds = solve() if "--once" in options else clarabel_run.median_seconds(solve)
    clarabel_run.save(
        answer, seconds, sdp.status == cp.OPTIMAL, model.policy() | {"cost": sdp.value}
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
