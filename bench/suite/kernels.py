"""The solver's matrix kernels, with and without the Vector API, against OpenBLAS."""

import sys

from .page import figure, table
from .process import BENCH, output_of, words

ORDERS = (10, 21, 45, 136, 528)  # n(n+1)/2 for n = 4, 6, 9, 16 and 32
FLOPS = {"gemm": 2, "syrk": 1, "trsm": 1, "potrf": 1 / 3}  # times the order cubed


def compare(quick: bool) -> str:
    print("covsteer and OpenBLAS: kernels", file=sys.stderr)
    orders = ORDERS[2:3] if quick else ORDERS
    commands = (
        ["env", "VECTOR=off", str(BENCH / "java"), "KernelTimes"],
        [str(BENCH / "java"), "KernelTimes"],
        [sys.executable, "-m", "suite.openblas"],
    )
    outputs = [output_of(*command, *map(str, orders)).splitlines() for command in commands]
    lines = []
    for kernel, flops in FLOPS.items():
        for i, order in enumerate(orders):
            rates = [flops * order**3 / float(words(out[i])[kernel]) / 1e9 for out in outputs]
            shares = [f"{rate / rates[-1]:.2f}" for rate in rates[:-1]]
            lines.append([kernel if i == 0 else "", str(order), *map(figure, rates), *shares])
    head = ["kernel", "order", "plain", "Vector API", "OpenBLAS"]
    return table([*head, "plain / OpenBLAS", "Vector API / OpenBLAS"], lines)
