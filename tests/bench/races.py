"""Tuned races: the standings on each kind of matrix, and Auto beside the quickest tuned method."""

import json
import subprocess
from pathlib import Path
from typing import Any

from measuring import PROGRAM, best_of, duration, heading, pdscope, row

SMALL = "gaussian --rows 200 --cols 800 --nonzeros 25"
MATRICES = {
    "Gaussian": SMALL,
    "entries ±1": f"{SMALL} --entries sign",
    "entries 0 and 1": f"{SMALL} --entries binary",
    "correlation 0.9": f"{SMALL} --correlation 0.9",
    "density 0.1": f"{SMALL} --density 0.1",
    "row spread 100": f"{SMALL} --row-spread 100",
}
EXAMPLES = "gaussian", "dct", "lasso", "bpdn", "complex", "shared-support", "zero-sum", "tv", "lp", "consensus"
METHODS = "auto", "pda", "block", "coordinate", "linesearch", "spdhg", "douglas-rachford"


def tuned_race(problem: Path, recipe: str) -> dict[str, dict[str, Any]]:
    pdscope("generate", *recipe.split(), "-o", problem)
    command = [str(PROGRAM), "race", str(problem), "--tune", "--tol", "1e-6", "--time-limit", "3", "--json"]
    runs = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)["runs"]
    return {run["method"]: run for run in runs}


def passes(run: dict[str, Any]) -> str:
    return f"{'' if run['status'] == 'optimal' else 'over '}{run['passes']:,.0f}"


def auto_beside_the_best(problem: Path, name: str, runs: dict[str, dict[str, Any]]) -> tuple[str, ...]:
    """The three quickest of the race are timed again, each in a process of its own, as Auto is."""
    solved = [run for method, run in runs.items() if method != "auto" and run["status"] == "optimal"]
    solve = "solve", problem, "--tol", 1e-6
    auto = best_of(5, *solve).seconds
    times = {
        run["method"]: best_of(5, *solve, "--method", run["method"], "--sigma", run["sigma"]).seconds
        for run in sorted(solved, key=lambda run: float(run["seconds"]))[:3]
    }
    if not times:
        return name, duration(auto), "none is solved", "", ""
    best = min(times, key=lambda method: times[method])
    return name, duration(auto), best, duration(times[best]), f"{times[best] / auto:.1f}×"


def races(folder: Path) -> None:
    problem = folder / "problem.npz"
    leads = []
    heading("A", *METHODS)
    for name, recipe in MATRICES.items():
        runs = tuned_race(problem, recipe)
        row(name, *(passes(runs[method]) for method in METHODS))
        leads.append(auto_beside_the_best(problem, name, runs))
    heading("Problem", "Auto", "Quickest tuned method", "Its time", "Ahead")
    for lead in leads:
        row(*lead)
    for name in EXAMPLES:
        row(*auto_beside_the_best(problem, f"`{name}`", tuned_race(problem, name)))
