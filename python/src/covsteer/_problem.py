"""Spells Python values as a problem file does. The solver checks what they mean."""

import contextlib
import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from covsteer._errors import InvalidProblemError

# The keys that may vary over time, with the number of axes that they then have.
_AXES_OVER_TIME = {
    "dynamics.A": 3,
    "dynamics.B": 3,
    "dynamics.D": 3,
    "dynamics.c": 2,
    "cost.Q": 3,
    "cost.R": 3,
}


def spell(problem: Mapping[str, Any]) -> Any:
    """Returns the problem as dictionaries, lists, text and numbers."""
    dynamics = problem.get("dynamics")
    if isinstance(dynamics, Mapping) and dynamics.get("system") is not None:
        problem = {**problem, "dynamics": _unpack_system(dynamics)}
    elif hasattr(dynamics, "A"):
        raise InvalidProblemError("dynamics: a system has no noise; write dict(system=..., D=...)")
    spelled = _plain(problem, "")
    _unstack_drift(spelled)
    return spelled


def _unstack_drift(problem: dict[str, Any]) -> None:
    """A drift of n×1 or 1×n is one vector, and not one for each step."""
    with contextlib.suppress(KeyError, TypeError, ValueError):  # The solver names such faults.
        drift = problem["dynamics"]["c"]["perStep"]
        if 1 in np.shape(drift) and np.size(drift) == np.size(problem["initial"]["mean"]) > 1:
            problem["dynamics"]["c"] = drift


def _unpack_system(dynamics: Mapping[str, Any]) -> dict[str, Any]:
    """Takes A and B from a StateSpace. Its own D is a feedthrough, and not our noise."""
    rest = dict(dynamics)
    system = rest.pop("system")
    if not all(hasattr(system, name) for name in ("A", "B", "dt")):
        raise _fault("dynamics.system", f"a {type(system).__name__}", "a StateSpace")
    if "A" in rest or "B" in rest:
        raise _fault("dynamics", "system beside A or B", "one or the other")
    # python-control marks continuous time by dt = 0, and SciPy by dt = None.
    continuous = not system.dt
    if continuous and rest.get("timeStep") is None:
        raise _fault("dynamics.system", "continuous time", "dynamics.timeStep to discretise it")
    if not continuous and rest.get("timeStep") is not None:
        raise _fault("dynamics.timeStep", "a discrete system", "a continuous one, or no timeStep")
    return {"A": system.A, "B": system.B, **rest}


def _plain(value: Any, key: str) -> Any:
    if key.endswith(".file") and isinstance(value, str | os.PathLike):
        return os.path.abspath(value)  # The JVM does not follow Python's current folder.
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Mapping):
        return {
            str(name): _plain(item, f"{key}.{name}" if key else str(name))
            for name, item in value.items()
            if item is not None
        }
    if isinstance(value, os.PathLike):
        return {"file": os.path.abspath(value)}
    if isinstance(value, range) and key.endswith(".steps"):
        if value.step != 1 or not value:
            raise _fault(key, repr(value), "one or more consecutive steps")
        return {"from": value[0], "to": value[-1]}
    if isinstance(value, list | tuple | range):
        items = [_plain(item, f"{key}[{i}]") for i, item in enumerate(value)]
        return _over_time(items, key)
    if isinstance(value, int | float):
        # JSON has no inf or nan, but the solver reads them as text.
        return value if isinstance(value, int) or math.isfinite(value) else str(value)
    return _from_array(value.toarray() if hasattr(value, "toarray") else value, key)


def _from_array(value: Any, key: str) -> Any:
    array = np.asarray(value)
    if array.dtype.kind in "iuf":
        array = array.astype(np.float64, copy=False)
        if np.isfinite(array).all():
            return _over_time(array.tolist(), key)
    elif array.dtype.kind not in "bUO" or (array.dtype.kind == "O" and array.ndim == 0):
        kind = array.dtype.name if isinstance(value, np.ndarray) else type(value).__name__
        raise _fault(key, f"a value of type {kind}", "real numbers")
    return _plain(array.tolist(), key)


def _over_time(value: Any, key: str) -> Any:
    """Marks a stack of matrices, or of drift vectors, as one for each step."""
    shape = []
    first = value
    while isinstance(first, list) and first:
        shape.append(len(first))
        first = first[0]
    return {"perStep": value} if len(shape) == _AXES_OVER_TIME.get(key) else value


def _fault(key: str, found: str, needed: str) -> InvalidProblemError:
    return InvalidProblemError(f"{key}: found {found}, need {needed}")
