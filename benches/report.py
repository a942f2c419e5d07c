"""Prints the tables of docs/performance.md. Usage: report.py BINARY [openfst] [scaling] [growth] [samples]"""

import random
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

import families
import openfst
from measure import DATA, ROOT, Optier

LANGUAGES = "agta ilokano diyari balangao manam marshallese chukchi samoan semai indonesian malay".split()


def table(header: list[str], rows: Iterable[list[object]]) -> None:
    print(f"\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def written(folder: Path, text: str) -> Path:
    path = folder / f"{len(list(folder.iterdir()))}.yaml"
    path.write_text(text, encoding="utf-8")
    return path


def against_openfst(optier: Optier, _: Path) -> None:
    baseline = openfst.cycle_seconds(optier, DATA / "bench-finite-state.yaml")
    print(f"\nT = {baseline:.2f} s. OpenFst and optier agree on every violation count.")

    def row(name: str) -> list[object]:
        costs = [optier.cost("run", DATA / name, *flags) for flags in ([], ["--json"])]
        return [f"`{name}`", *(f"{cost}, T/{baseline / cost.seconds:.0f}" for cost in costs)]

    names = ["bench-finite-state.yaml", "bench-reduplication.yaml", "bench-prosody.yaml"]
    table(["Work", "`run`", "`run --json`"], map(row, names))


def scaling(optier: Optier, folder: Path) -> None:
    def row(change: str, small: str, large: str) -> list[object]:
        before, after = optier.costs(*(["run", written(folder, text), "--threads", 1] for text in (small, large)))
        return [change, before, after, f"×{after.seconds / before.seconds:.1f}", f"×{after.mebibytes / before.mebibytes:.1f}"]

    rows = [
        row("500 bases, 10 → 100 segments", families.reduplication(500, 10), families.reduplication(500, 100)),
        row("50 bases, 100 → 1,000 segments", families.reduplication(50, 100), families.reduplication(50, 1000)),
        row("500 → 5,000 inputs", families.reduplication(500, 10), families.reduplication(5000, 10)),
        row("5,000 → 50,000 inputs", families.reduplication(5000, 10), families.reduplication(50000, 10)),
    ]
    table(["Change", "Before", "After", "Time", "Memory"], rows)

    def threads(name: str, path: Path) -> list[object]:
        if optier.output("run", path, "--threads", 1) != optier.output("run", path, "--threads", 2):
            raise RuntimeError("two threads changed the output")
        one, two = optier.costs(*(["run", path, "--threads", count] for count in (1, 2)))
        return [name, one, two, f"×{one.seconds / two.seconds:.2f}"]

    lists = [("500 words", DATA / "bench-reduplication.yaml"), ("5,000 words", written(folder, families.reduplication(5000, 10)))]
    table(["Word list", "One thread", "Two threads", "Speed"], (threads(*pair) for pair in lists))


def growth(optier: Optier, folder: Path) -> None:
    series: list[tuple[str, Callable[[int], str], list[int]]] = [
        ("Vertices", families.hamilton, [3, 4, 5, 6, 7, 8, 9]),
        ("Segments", families.inventory, [16, 64, 256, 1024]),
        ("Arity", families.copies, [1, 2, 3, 4, 5, 6, 7]),
    ]
    for name, family, sizes in series:
        table([name, "Cost"], ([size, optier.cost("run", written(folder, family(size)), runs=3)] for size in sizes))


def shuffled(text: str, seed: int) -> str:
    lines = text.splitlines()
    start = lines.index("constraints: |") + 1
    end = next(place for place in range(start, len(lines)) if lines[place][:1].strip())
    block = [line for line in lines[start:end] if line.strip() and not line.strip().startswith("#")]
    random.Random(seed).shuffle(block)
    return "\n".join(lines[:start] + block + lines[end:]) + "\n"


def samples(optier: Optier, folder: Path) -> None:
    def row(path: Path) -> list[object]:
        inputs = [result["input"] for result in optier.json("run", path)["results"]]
        slowest = max(optier.cost("run", path, *(["--input", form] if form else []), runs=5).seconds for form in inputs)
        if path.stem not in LANGUAGES:
            return [path.stem, f"{1000 * slowest:.0f} ms", ""]
        copies = [written(folder, shuffled(path.read_text(encoding="utf-8"), seed)) for seed in range(3)]
        for copy in copies:
            ranking = " >> ".join(name for stratum in optier.json("rank", copy)["strata"] for name in stratum)
            optier.output("check", copy, "--ranking", ranking)
        return [path.stem, f"{1000 * slowest:.0f} ms", f"{1000 * max(optier.cost('rank', copy, runs=1).seconds for copy in copies):.0f} ms"]

    table(["Sample", "Slowest input", "`rank`, shuffled"], map(row, sorted((ROOT / "sample-analyses").glob("*.yaml"))))
    print(f"\n`typology sample:syllables`: {optier.cost('typology', 'sample:syllables')}")


if __name__ == "__main__":
    sections = {"openfst": against_openfst, "scaling": scaling, "growth": growth, "samples": samples}
    with tempfile.TemporaryDirectory() as scratch:
        for section in sys.argv[2:] or sections:
            sections[section](Optier(sys.argv[1]), Path(scratch))
