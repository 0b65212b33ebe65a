"""Times SciPy's OpenBLAS as KernelTimes does ours, and prints the same lines.

Usage: python -m suite.openblas ORDER ...
"""

import sys
import timeit
from collections.abc import Callable
from statistics import median

import numpy as np
from scipy.linalg import blas, lapack


def seconds(n: int) -> dict[str, float]:
    a = np.asfortranarray(np.random.default_rng(n).uniform(-1, 1, (n, n)))
    b, c = a.T.copy(order="F"), np.zeros((n, n), order="F")
    definite = np.asfortranarray(a.T @ a + n * np.eye(n))
    factor = lapack.dpotrf(definite, lower=1)[0]
    # As with ours, the last two work on a copy of their argument.
    kernels: dict[str, Callable[[], object]] = {
        "gemm": lambda: blas.dgemm(1.0, a, b, 0.0, c, 0, 0, 1),
        "syrk": lambda: blas.dsyrk(1.0, a, 1.0, c, 0, 1, 1),
        "trsm": lambda: blas.dtrsm(1.0, factor, a, 1, 1, 1),
        "potrf": lambda: lapack.dpotrf(definite, 1, 0),
    }
    calls = 1 + min(1000, 10**7 // n**3)
    return {
        name: median(timeit.repeat(kernel, number=calls, repeat=31)) / calls
        for name, kernel in kernels.items()
    }


if __name__ == "__main__":
    python_call = seconds(1)
    for order in sys.argv[1:]:
        times = seconds(int(order))
        print(*(f"{name} {time - python_call[name]:g}" for name, time in times.items()))
