"""The same MaxEnt fit in SciPy."""

import statistics
import time
from dataclasses import dataclass

import numpy as np
from families import Tableaux
from numpy.typing import NDArray
from scipy.optimize import minimize


@dataclass(frozen=True)
class Optimum:
    weights: list[float]
    log_likelihood: float
    seconds: float


def fit(tableaux: Tableaux) -> Optimum:
    """Starts at 0, as optier does, with SciPy's own tolerances. The time is the median of the call to `minimize` alone."""
    # Candidates come first, since NumPy is slow to sum along a short last axis.
    frequencies = np.array([[frequency for frequency, _ in rows] for rows in zip(*tableaux)], dtype=float)
    violations = np.array([row for rows in zip(*tableaux) for _, row in rows], dtype=float)
    totals, observed = frequencies.sum(axis=0), frequencies.ravel() @ violations

    def objective(weights: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        penalties = (violations @ weights).reshape(frequencies.shape)
        least = penalties.min(axis=0)
        masses = np.exp(least - penalties)
        sums = masses.sum(axis=0)
        expected = (masses * (totals / sums)).ravel() @ violations
        return observed @ weights + totals @ (np.log(sums) - least), observed - expected

    times: list[float] = []
    for _ in range(15):
        start = time.perf_counter()
        found = minimize(objective, np.zeros(len(observed)), jac=True, method="L-BFGS-B", bounds=[(0, None)] * len(observed))
        times.append(time.perf_counter() - start)
    return Optimum(found.x.tolist(), -float(found.fun), statistics.median(times))
