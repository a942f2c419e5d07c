"""Timing optier as a whole process."""

import json
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
DATA = ROOT / "benches" / "data"


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float
    succeeded: bool

    def __str__(self) -> str:
        ending = "" if self.succeeded else ", stopped by the budget"
        return f"{1000 * self.seconds:.1f} ms, {self.mebibytes:.0f} MiB{ending}"


@dataclass(frozen=True)
class Optier:
    binary: str

    def output(self, *arguments: object) -> str:
        command = [self.binary, *map(str, arguments)]
        return subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout

    def json(self, *arguments: object) -> dict[str, Any]:
        return json.loads(self.output(*arguments, "--json"))

    def cost(self, *arguments: object, threads: int = 1, runs: int = 9) -> Cost:
        """The median time of several runs, and the peak memory of one more."""
        command = [self.binary, *map(str, arguments), "--threads", str(threads)]
        times: list[float] = []
        while len(times) < runs and sum(times) < 8:
            start = time.perf_counter()
            subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            times.append(time.perf_counter() - start)
        # A child of Python would inherit Python's own peak, so GNU time stands in between.
        with tempfile.NamedTemporaryFile("r") as peak:
            timed = ["time", "--quiet", "--format=%M", f"--output={peak.name}", *command]
            done = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8")
            if done.returncode and "blew up" not in done.stderr:
                raise RuntimeError(f"{' '.join(command)} failed: {done.stderr}")
            return Cost(statistics.median(times), int(peak.read()) / 1024, done.returncode == 0)
