"""Large systems, long horizons, two cores, batches, re-solving and the cold start."""

import json
import sys
from functools import partial
from pathlib import Path
from statistics import median

from . import drss
from .contest import SDPA, Contest, Result, repeat
from .grid import EQUAL, problem_file
from .page import NONE, duration, error, figure, memory, table, verdict
from .problem import Json
from .process import BENCH, ROOT, output_of, run, words

GROWTH = 12  # allowed for ten times the horizon
TURNS = 3  # the two horizons alternate, since a machine's speed drifts


def large(contest: Contest, quick: bool) -> dict[str, str]:
    """Each problem on one thread, against SDPA on a far smaller one, and then on two threads."""
    shrink = 4 if quick else 1
    files = [problem_file(contest, (n // shrink, 32), EQUAL) for n in (128, 256)]
    n = 32 // shrink
    cases = [
        (f"n = {128 // shrink}, N = 32", files[0], 2, n // 2),
        (f"n = {256 // shrink}, N = 32", files[1], 2, n),
    ]
    for tangent, kind in ((True, "with a `reference`"), (False, "exact")):
        problem = drss.with_chance_constraints(n, 100, 1, tangent)
        file = contest.save(f"chance-{n}-{tangent}", problem)
        cases.append((f"n = {n}, N = 100, chance constraints {kind}", file, 4, n))
    against, cores = [], []
    for name, file, gigabytes, smaller in cases:
        print(f"covsteer: {name}", file=sys.stderr)
        peer = contest.peer(SDPA, problem_file(contest, (smaller, 32), EQUAL))
        one = contest.warm([file], heap=f"{gigabytes}g")[0]
        answer = _answer(contest, file) if one.done else {}
        if limits := answer.get("constraints"):
            name += f" ({sum(limit['active'] for limit in limits)} of {len(limits)} active)"
        against.append(
            [
                name,
                f"{gigabytes} GB",
                one.details.get("iterations", NONE),
                _time(one),
                error(one.error) if one.done else NONE,
                f"{_time(peer)} at n = {smaller}",
                verdict(one.seconds < peer.seconds) if peer.done else NONE,
            ]
        )
        if file != cases[-1][1]:
            two = contest.warm([file], "--threads", "2", heap=f"{gigabytes}g")[0]
            same = one.done and two.done and _answer(contest, file)["policy"] == answer["policy"]
            gain = figure(one.seconds / two.seconds)
            cores.append([name, _time(one), _time(two), gain, "yes" if same else "**no**"])
    head = ["problem", "heap", "iterations", "time", "replay error", "SDPA, N = 32", "outcome"]
    return {
        "large": table(head, against),
        "cores": table(["problem", "one thread", "two", "gain", "same policy, to the bit"], cores),
    }


def _answer(contest: Contest, file: Path) -> Json:
    answer: Json = json.loads(contest.result_file(file).read_text())
    return answer


def _time(result: Result) -> str:
    return duration(result.seconds) if result.done else result.note


def horizon(contest: Contest, quick: bool) -> str:
    steps = (50, 500) if quick else (500, 5000)
    files = [problem_file(contest, (8, N), EQUAL) for N in steps]
    lines = []
    for engine, name in (("newton", "Newton"), ("interiorPoint", "interior point")):
        print(f"covsteer: long horizons, {name}", file=sys.stderr)
        results = contest.warm(files * TURNS, "--engine", engine, "--memory")
        each = [r.seconds / int(r.details.get("iterations", 1)) for r in results]
        times = [median(each[0::2]), median(each[1::2])]
        held = [r.peak_bytes if r.done else float("nan") for r in results[:2]]
        for what, (short, long), show in (
            ("time per iteration", times, duration),
            ("heap held", held, memory),
        ):
            growth = long / short
            cells = [show(short), show(long), figure(growth), verdict(growth <= GROWTH)]
            lines.append([name, what, *cells])
    head = ["engine", "measure", *(f"N = {N:,}" for N in steps), "growth", f"at most {GROWTH}"]
    return table(head, lines, text_columns=2)


def planner(contest: Contest) -> dict[str, str]:
    files = {f"n = {n}, N = 32": problem_file(contest, (n, 32), EQUAL) for n in (4, 16)}
    files["planar"] = ROOT / "examples" / "planar.yaml"
    print("covsteer: batches and re-solving", file=sys.stderr)
    batches, moves = [], []
    lines = output_of(BENCH / "java", "Planner", *files.values()).splitlines()
    for name, line in zip(files, lines, strict=True):
        said = {key: float(value) for key, value in words(line).items()}
        loop, batch, again = said["loop"], said["batch"], said["again"]
        rates = [figure(1 / loop), figure(1 / batch), figure(loop / batch)]
        batches.append([name, f"{said['problems']:,.0f}", *rates])
        times = [duration(loop), duration(again), figure(loop / again)]
        iterations = f"{said['iterations']:.1f} and {said['iterationsAgain']:.1f}"
        moves.append([name, *times, iterations, error(said["difference"])])
    head = ["problem", "from scratch", "from the last", "gain", "iterations", "costs differ by"]
    return {
        "batch": table(["problem", "batch", "loop, per s", "`solveAll`, per s", "gain"], batches),
        "again": table(head, moves),
    }


def cold_start(contest: Contest) -> str:
    file, answer = contest.example("planar"), contest.folder / "clarabel.npz"
    ours = [str(ROOT / "covsteer"), "solve", str(ROOT / "examples" / "planar.yaml")]
    script = [sys.executable, "-m", "suite.cvxpy_sdp", str(file), str(answer), "--once"]
    seconds = []
    for command in (ours, script):
        output_of(*command)  # builds, and fills the file cache
        runs = repeat(partial(run, command, contest.seconds), times=7, seconds=30)
        seconds.append(median(r.seconds if r.end == "done" else float("nan") for r in runs))
    share = seconds[0] / seconds[1]
    head = ["`./covsteer solve examples/planar.yaml`", "the CVXPY script", "share", "under a third"]
    return table(head, [[*map(duration, seconds), figure(share), verdict(share < 1 / 3)]], 0)
