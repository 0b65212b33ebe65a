"""The package's one function."""

import json
import os
import re
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from covsteer import _jvm
from covsteer._errors import InfeasibleError, InvalidProblemError, NotConvergedError
from covsteer._problem import spell
from covsteer._solution import Solution, read_conflict, read_solution

Section = Mapping[str, Any]
FileName = str | os.PathLike[str]


def solve(
    problem: Section | FileName | None = None,
    *,
    horizon: int | None = None,
    dynamics: Section | None = None,
    model: Section | None = None,
    cost: Section | None = None,
    nominal: Section | None = None,
    initial: Section | None = None,
    terminal: Section | None = None,
    constraints: Sequence[Section] | None = None,
    states: Sequence[str] | None = None,
    inputs: Sequence[str] | None = None,
    description: str | None = None,
    engine: Literal["auto", "newton", "interiorPoint"] | None = None,
    tolerance: float | None = None,
    max_iterations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    out: FileName | None = None,
    report: FileName | None = None,
) -> Solution:
    """Finds the cheapest policy for x[k+1] = A x[k] + B u[k] + c + D w[k].

    The arguments from `horizon` to `description` are the sections of a problem file, with the same
    keys. Steps and indices count from 0, and time is the first axis of an array::

        solution = covsteer.solve(
            horizon=30,
            dynamics=dict(A=A, B=B, D=0.02),  # or dict(system=state_space, D=0.02)
            cost=dict(Q=1, R=1),
            initial=dict(mean=[5, 0], covariance=0.25),
            terminal=dict(mean=[0, 0], covariance=0.01, relation="atMost"),
            constraints=[dict(type="norm", variable="control", limit=6, risk=0.01)],
        )
        u = solution.policy.control(0, x)

    Args:
        problem: A problem file's name, or a mapping of sections, which the keywords override.
        time_limit: In seconds.
        out: A result file to write as well: .json, .mat, .npz or .csv.
        report: An HTML page of charts to write as well.

    Returns:
        A solution whose status is "optimal" or "locallyOptimal".

    Raises:
        InvalidProblemError: The input is bad.
        InfeasibleError: No policy meets the constraints.
        NotConvergedError: A limit was reached, or nothing could be proved.
        JavaError: Java 17 or later was not found, or it ended.
    """
    sections = _given(
        horizon=horizon,
        dynamics=dynamics,
        model=model,
        cost=cost,
        nominal=nominal,
        initial=initial,
        terminal=terminal,
        constraints=constraints,
        states=states,
        inputs=inputs,
        description=description,
    )
    options = _given(
        engine=engine,
        tolerance=tolerance,
        max_iterations=max_iterations,
        time_limit=time_limit,
        threads=threads,
        out=out and os.path.abspath(out),
        report=report and os.path.abspath(report),
    )
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    if isinstance(problem, str | os.PathLike):
        if sections:
            raise InvalidProblemError(f"{min(sections)}: cannot be given beside a problem file")
        solution = _outcome(_jvm.request([os.path.abspath(problem), *flags], ""))
    elif problem is None or isinstance(problem, Mapping):
        solution = _solve_sections({**(problem or {}), **sections}, flags)
    else:
        found = type(problem).__name__
        raise InvalidProblemError(f"problem: found a {found}, need a mapping or a file's name")
    if solution.policy.input_noise is not None:
        warnings.warn(
            "This policy needs input noise: policy.control adds it, K and v alone do not.",
            stacklevel=2,
        )
    return solution


def _given(**values: object) -> dict[str, object]:
    return {name: value for name, value in values.items() if value is not None}


def _solve_sections(sections: Section, flags: list[str]) -> Solution:
    try:
        return _outcome(_jvm.request(["problem", *flags], json.dumps(spell(sections))))
    except InvalidProblemError as error:
        message = re.sub("^problem(, line 1)?: ", "", str(error))
        raise InvalidProblemError(message) from None


def _outcome(reply: bytes) -> Solution:
    result = json.loads(reply)
    if result["status"] == "infeasible":
        raise InfeasibleError(result["message"], [read_conflict(c) for c in result["conflicts"]])
    if result["status"] == "notConverged":
        best = read_solution(result) if "policy" in result else None
        raise NotConvergedError(result["message"], best)
    return read_solution(result)
