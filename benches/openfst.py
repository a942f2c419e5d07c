"""The same evaluation in OpenFst, over optier's own constraint automata."""

import statistics
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import pywrapfst as fst
from measure import Optier

NONE = "∅"


def constraint(optier: Optier, analysis: Path, cycle: int) -> fst.Fst:
    """One symbol per pair of an underlying and a surface segment. OpenFst minimises it again, to be fair."""
    compiler = fst.Compiler(acceptor=True)
    compiler.write(optier.output("export", analysis, "--to", "openfst", "--cycle", cycle))
    return fst.determinize(compiler.compile()).minimize().arcsort()


def candidates(word: str, symbols: dict[tuple[str, str], int]) -> fst.Fst:
    """Gen: each segment surfaces as any segment or none, and anything may be inserted anywhere."""
    lines = [str(len(word))]
    for (underlying, _), label in symbols.items():
        lines += [f"{place} {place} {label}" for place in range(len(word) + 1) if underlying == NONE]
        lines += [f"{place} {place + 1} {label}" for place, letter in enumerate(word) if letter == underlying]
    compiler = fst.Compiler(acceptor=True)
    compiler.write("\n".join(sorted(lines, key=lambda line: int(line.split()[0]))))
    return compiler.compile()


def evaluate(survivors: fst.Fst, constraints: list[fst.Fst]) -> list[int]:
    violations: list[int] = []
    for automaton in constraints:
        survivors = fst.compose(survivors, automaton).prune(weight=0)
        violations.append(round(float(fst.shortestdistance(survivors, reverse=True)[survivors.start()])))
        survivors = fst.arcmap(survivors, map_type="rmweight")
    return violations


def timings(optier: Optier, analysis: Path) -> Iterator[float]:
    """The time of the cycles alone, again and again. Fails unless every violation count agrees with optier's."""
    run = optier.json("run", analysis)
    table = (line.split("\t") for line in optier.output("export", analysis, "--to", "openfst-symbols").splitlines()[1:])
    symbols = {(pair.split(":")[0], pair.split(":")[1]): int(label) for pair, label in table}
    constraints = [constraint(optier, analysis, cycle + 1) for cycle in range(len(run["constraints"]))]
    inputs = [candidates(result["input"], symbols) for result in run["results"]]
    while True:
        start = time.perf_counter()
        counts = [evaluate(generated, constraints) for generated in inputs]
        seconds = time.perf_counter() - start
        for result, theirs in zip(run["results"], counts):
            if result["violations"] != theirs:
                raise RuntimeError(f"{result['input']}: optier counts {result['violations']}, OpenFst {theirs}")
        yield seconds


def cycle_seconds(optier: Optier, analysis: Path) -> float:
    """T."""
    return statistics.median(islice(timings(optier, analysis), 5))
