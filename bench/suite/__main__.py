"""Runs the parts of the benchmark, prints their tables and writes them into the page."""

import argparse
import sys
from pathlib import Path

from . import grid, kernels, paper, plots, scale
from .contest import Contest
from .page import hardware, replace_section
from .process import BENCH, ROOT, output_of

PARTS = ("paper", "scale", "horizon", "kernels")
PAGE = ROOT / "docs" / "benchmarks.md"
WORK = BENCH / "target" / "benchmark"


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/benchmark", description=__doc__)
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    add("--quick", action="store_true", help="one seed, a 10 s cap, by default only the paper")
    add("--seeds", type=int, help="random systems for each size (default: 3)")
    add("--seconds", type=float, help="the cap on a solver's whole process (default: 120)")
    add("--gigabytes", type=float, default=8, help="the cap on its memory (default: 8)")
    add("--out", type=Path, help="the folder for the page and its plot (default: docs)")
    add("--keep-peers", action="store_true", help="reuse the peers' times from the last run")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)}; choose from {', '.join(PARTS)}")
    defaults = (1, 10, WORK) if options.quick else (3, 120, PAGE.parent)
    for name, default in zip(("seeds", "seconds", "out"), defaults, strict=True):
        if getattr(options, name) is None:
            setattr(options, name, default)
    if not (options.seeds > 0 and options.seconds > 0 and options.gigabytes > 0):
        parser.error("--seeds, --seconds and --gigabytes must be positive")
    return options


def measure(
    part: str, contest: Contest, options: argparse.Namespace
) -> tuple[dict[str, str], bool]:
    """The part's sections of the page, and whether its checks hold."""
    if part == "kernels":
        return {"kernels": kernels.compare(options.quick)}, True
    if part == "horizon":
        return {"horizon": scale.horizon(contest, options.quick)}, True
    if part == "scale":
        sections = scale.large(contest, options.quick)
        return sections | scale.planner(contest) | {"cold": scale.cold_start(contest)}, True
    results = grid.measure(contest, options.seeds, one_jvm=options.quick)
    plots.draw(results, options.out / "images" / "benchmark.png")
    checks, passed = paper.checks(results)
    return paper.tables(results) | {"checks": checks, "targets": paper.targets(results)}, passed


def provenance(part: str, options: argparse.Namespace) -> str:
    given = " --quick" * options.quick + " --keep-peers" * options.keep_peers
    caps = f" Caps: {options.seconds:g} s and {options.gigabytes:g} GB." * (part in PARTS[:2])
    return f"Measured by `bench/benchmark {part}{given}` on {hardware()}.{caps}"


def main() -> int:
    options = arguments()
    contest = Contest(WORK / "work", options.seconds, options.gigabytes, options.keep_peers)
    output_of(ROOT / "covsteer", "--version")  # builds, so that no timed run does
    contest.example("planar")
    options.out.mkdir(parents=True, exist_ok=True)
    file = options.out / PAGE.name
    page = PAGE.read_text(encoding="utf-8")
    all_passed = True
    for part in options.parts or (PARTS[:1] if options.quick else PARTS):
        sections, passed = measure(part, contest, options)
        all_passed &= passed
        for name, text in (sections | {f"{part} machine": provenance(part, options)}).items():
            print(f"\n{name}\n\n{text}", flush=True)
            page = replace_section(page, name, text)
        partial = file.with_suffix(".partial")
        partial.write_text(page, encoding="utf-8")
        partial.replace(file)
    print(f"\nWritten to {file}." + ("" if all_passed else " A check on the answers fails."))
    return 0 if all_passed else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
