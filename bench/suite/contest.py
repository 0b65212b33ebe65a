"""Puts a problem to a solver, under the caps, and replays the policy that comes back."""

import hashlib
import json
import sys
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from statistics import median

import numpy as np

from . import replay, sdpa
from .problem import Json, Problem
from .process import BENCH, ROOT, Command, Run, output_of, run, words

WARM, COLD = "covsteer, warm", "covsteer, cold"
SDPA, CLARABEL = "SDPA", "Clarabel"
APPROACH_1, APPROACH_2 = "approach 1", "approach 2"
BASELINE_CUT = 2  # they get half of the time cap, since most of their cells would reach any cap


@dataclass(frozen=True)
class Result:
    seconds: float = float("nan")
    peak_bytes: int = 0
    cost: float = float("nan")
    error: float = float("nan")
    end: str = "done"  # or "time", "memory", "error", "skipped"
    note: str = ""
    details: dict[str, str] = field(default_factory=dict)

    @property
    def done(self) -> bool:
        return self.end == "done"


class Contest:
    def __init__(self, folder: Path, seconds: float, gigabytes: float, keep_peers: bool) -> None:
        self.folder, self.seconds, self.gigabytes = folder, seconds, gigabytes
        self._caps = seconds, gigabytes
        folder.mkdir(parents=True, exist_ok=True)
        self._store = folder / "peers.json"
        kept = keep_peers and self._store.exists()
        self._peers: dict[str, Json] = json.loads(self._store.read_text()) if kept else {}

    def save(self, name: str, problem: Json) -> Path:
        file = self.folder / f"{name}.json"
        file.write_text(json.dumps(problem))
        return file

    def example(self, name: str) -> Path:
        """An example as plain JSON; of a nonlinear one, the linearisation."""
        file = self.folder / f"{name}.json"
        output_of(BENCH / "java", "Export", ROOT / "examples" / f"{name}.yaml", file)
        return file

    def result_file(self, file: Path) -> Path:
        return self.folder / f"{file.stem}.result.json"

    def warm(self, files: Sequence[Path], *options: str, heap: str = "") -> list[Result]:
        """bench/time on these files, in one JVM. It solves each many times, so it gets longer."""
        if not files:
            return []
        heap = heap or f"{int(self.gigabytes * 1024)}m"
        command: Command = [BENCH / "time", "--heap", heap, "--out", self.folder, *options, *files]
        done = run(command, 90 + 3 * self.seconds * len(files))
        results = []
        for file, line in zip(files, done.output.splitlines(), strict=False):
            said = words(line)
            cost, error = self._replay_ours(file)
            held = int(said.get("heap", 0))
            results.append(Result(float(said["seconds"]), held, cost, error, details=said))
        if len(results) < len(files):
            results.append(self._failure(done))
            results += self.warm(files[len(results) :], *options, heap=heap)
        return results

    def cold(self, file: Path, source: Path | None = None) -> Result:
        """The whole command, from `source` if the problem has a shorter file than its JSON."""
        out = self.result_file(file)
        command: Command = [ROOT / "covsteer", "solve", source or file, "--out", out]
        runs = repeat(lambda: run([*command, "--threads", "1"], self.seconds))
        if runs[-1].end != "done":
            return self._failure(runs[-1])
        seconds = median(each.seconds for each in runs)
        return Result(seconds, runs[-1].peak_bytes, *self._replay_ours(file))

    def _replay_ours(self, file: Path) -> tuple[float, float]:
        problem = Problem(file)
        policy = json.loads(self.result_file(file).read_text())["policy"]
        v = policy["v"] - problem.nominal["control"]
        noise = np.array(policy["inputNoise"]) if "inputNoise" in policy else None
        return replay.state_feedback(problem, np.array(policy["K"]), v, noise)

    def peer(self, solver: str, file: Path) -> Result:
        """Runs a peer, unless it has had this very problem under these caps."""
        digest = hashlib.sha256(file.read_bytes()).hexdigest()
        key = f"{solver} {digest} {self._caps}"
        if key not in self._peers:
            print(f"{solver}: {file.stem}", file=sys.stderr)
            result = self._sdpa(file) if solver == SDPA else self._clarabel(solver, file)
            self._peers[key] = asdict(result)
            self._store.write_text(json.dumps(self._peers))
        return Result(**self._peers[key])

    def _sdpa(self, file: Path) -> Result:
        export, answer, parameters = (self.folder / f"sdpa.{end}" for end in ("dat-s", "out", "in"))
        parameters.write_text(sdpa.PARAMETERS)
        try:
            output_of(BENCH / "java", "Export", file, export)
            command: Command = ["sdpa", "-ds", export, "-o", answer, "-p", parameters]
            runs = repeat(lambda: run([*command, "-numThreads", "1"], *self._caps))
            last = runs[-1]
            if last.end != "done":
                return self._failure(last)
            problem = Problem(file)
            return Result(
                median(sdpa.seconds(each.output) for each in runs),
                last.peak_bytes,
                sdpa.cost(last.output),
                replay.state_feedback(problem, *sdpa.policy(problem, export, answer))[1],
                note="" if sdpa.converged(last.output) else "stopped short",
            )
        finally:
            export.unlink(missing_ok=True)  # it is up to 700 MB

    def _clarabel(self, solver: str, file: Path) -> Result:
        answer = self.folder / "clarabel.npz"
        script = "suite.cvxpy_sdp" if solver == CLARABEL else "suite.baselines"
        approach = {APPROACH_1: ["1"], APPROACH_2: ["2"]}.get(solver, [])
        command = [sys.executable, "-m", script, str(file), str(answer), *approach]
        done = run(command, self.seconds / (BASELINE_CUT if approach else 1), self.gigabytes)
        if done.end != "done":
            return self._failure(done)
        problem = Problem(file)
        with np.load(answer) as said:
            if approach:
                cost, error = replay.history_feedback(problem, said["L"])
            else:
                cost = float(said["cost"])
                error = replay.state_feedback(problem, said["K"], said["v"])[1]
            note = "" if said["converged"] else "stopped short"
            return Result(float(said["seconds"]), done.peak_bytes, cost, error, note=note)

    def _failure(self, done: Run) -> Result:
        notes = {"time": f"over {round(done.seconds, 1):g} s", "memory": "over the memory cap"}
        if done.end == "error":
            print(done.errors or done.output, file=sys.stderr)
        return Result(end=done.end, note=notes.get(done.end, "failed"))


def repeat(command: Callable[[], Run], times: int = 3, seconds: float = 3) -> list[Run]:
    """Runs a short command several times, for a median."""
    runs = [command()]
    while runs[-1].end == "done" and len(runs) < times and runs[0].seconds * times < seconds:
        runs.append(command())
    return runs
