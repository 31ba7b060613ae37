"""The benchmarks of the lasso, linear programs, transport and total variation."""

import multiprocessing
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.sparse
from celer import Lasso
from ortools.pdlp import solve_log_pb2, solvers_pb2
from ortools.pdlp.python import pdlp
from scipy.optimize import Bounds, LinearConstraint, milp

from measuring import best_of, duration, heading, pdscope, row
from peers import Array

WANTED_GAP = 1e-8
LP_SECONDS = 20
CELER_SECONDS = 60


def least_seconds(work: Callable[[], object], runs: int = 3) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(runs))


def relative_gap(a: Array, b: Array, x: Array, penalty: float) -> float:
    """The lasso's duality gap over its objective, with the residual scaled to be a dual point."""
    residual = b - a @ x
    dual = residual * min(1.0, penalty / np.abs(residual @ a).max())
    objective = residual @ residual / 2 + penalty * np.abs(x).sum()
    return float((objective - (dual @ b - dual @ dual / 2)) / objective)


def celer_seconds(a: Array, b: Array, penalty: float) -> float:
    """With the loosest tolerance that reaches the gap; finding that is not timed."""

    def fit(tolerance: float) -> Array:
        peer = Lasso(alpha=penalty / len(b), tol=tolerance, fit_intercept=False, max_iter=200)
        return np.asarray(peer.fit(a, b).coef_)

    warnings.simplefilter("ignore")
    enough = next((t for t in 10.0 ** -np.arange(8, 17) if relative_gap(a, b, fit(t), penalty) <= WANTED_GAP), None)
    return np.inf if enough is None else least_seconds(lambda: fit(enough))


def celer_with_patience(a: Array, b: Array, penalty: float) -> float:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(celer_seconds, (a, b, penalty)).get(CELER_SECONDS)
        except multiprocessing.TimeoutError:
            return np.inf


def lasso(folder: Path) -> None:
    heading("Problem", "λ/λmax", "Non-zeros", "Auto", "Its gap", "celer", "Ahead")
    path, result = folder / "problem.npz", folder / "x.npy"
    for kind, rows, cols in ("lasso", 1000, 4000), ("lasso", 200, 20_000), ("low-rank", 1000, 4000):
        pdscope("generate", kind, "--rows", rows, "--cols", cols, "-o", path)
        with np.load(path) as stored:
            a, b = np.asfortranarray(stored["A"]), stored["b"].ravel()
        for share in 0.1, 0.01, 0.001:
            penalty = share * np.abs(b @ a).max()
            ours = best_of(3, "solve", path, "--model", "lasso", "--lambda", penalty, "--tol", 1e-9, "-o", result)
            gap, theirs = relative_gap(a, b, np.load(result), penalty), celer_with_patience(a, b, penalty)
            against = (duration(theirs), f"{theirs / ours.seconds:.1f}×") if theirs < np.inf else ("given up", "")
            name = f"{'Gaussian' if kind == 'lasso' else 'Low rank'} {rows}×{cols}"
            row(name, share, ours.report["nonzeros"], duration(ours.seconds), f"{abs(gap):.0e}", *against)


def against_lp_peers(folder: Path, path: Path) -> tuple[float, float]:
    """Prints a row, and returns the times of PDLP and of HiGHS over ours."""
    pdscope("convert", f"{path}:A", folder / "A.npy")
    a = scipy.sparse.csc_matrix(np.load(folder / "A.npy"))
    given = {}
    for name in "c", "lower", "upper", "row_lower", "row_upper":
        pdscope("convert", f"{path}:{name}", folder / "part.npy")
        given[name] = np.load(folder / "part.npy").ravel()
    ours = best_of(3, "solve", path, "--time-limit", LP_SECONDS)

    rows, columns = LinearConstraint(a, given["row_lower"], given["row_upper"]), Bounds(given["lower"], given["upper"])
    best = milp(given["c"], constraints=rows, bounds=columns).fun
    highs = least_seconds(lambda: milp(given["c"], constraints=rows, bounds=columns))

    program = pdlp.QuadraticProgram()
    program.objective_vector, program.constraint_matrix = given["c"], a
    program.variable_lower_bounds, program.variable_upper_bounds = given["lower"], given["upper"]
    program.constraint_lower_bounds, program.constraint_upper_bounds = given["row_lower"], given["row_upper"]
    options = solvers_pb2.PrimalDualHybridGradientParams()
    options.termination_criteria.time_sec_limit = LP_SECONDS
    options.termination_criteria.simple_optimality_criteria.eps_optimal_relative = 1e-6
    options.termination_criteria.simple_optimality_criteria.eps_optimal_absolute = 1e-6
    reached = pdlp.primal_dual_hybrid_gradient(program, options)
    solved = reached.solve_log.termination_reason == solve_log_pb2.TERMINATION_REASON_OPTIMAL
    theirs = least_seconds(lambda: pdlp.primal_dual_hybrid_gradient(program, options)) if solved else LP_SECONDS

    errors = (
        f"{abs(value / best - 1):.0e}" for value in (ours.report["objective"], given["c"] @ reached.primal_solution)
    )
    times = duration(ours.seconds), duration(theirs) if solved else "time limit", duration(highs)
    row(path.stem, ours.report["status"], *times, *errors)
    return theirs / ours.seconds, highs / ours.seconds


def linear_programs(folder: Path, paths: list[Path]) -> None:
    """Each must be a minimum with no constant, as Netlib's are."""
    heading("Problem", "Status", "Auto", "PDLP", "HiGHS", "Auto's error", "PDLP's error")
    ratios = np.array([against_lp_peers(folder, path) for path in paths])
    for name, column in zip(("PDLP", "HiGHS"), ratios.T, strict=True):
        spread = f"from {column.min():.2g} to {column.max():.2g}"
        print(f"\n{name}'s time over Auto's: geometric mean {np.exp(np.log(column).mean()):.2f}, {spread}")


def large_models(folder: Path) -> None:
    heading("Problem", "Status", "Epochs", "Time", "Peak memory")
    path = folder / "problem.npz"

    def report(name: str, *flags: object) -> None:
        ours = pdscope("solve", path, *flags, "--json")
        row(name, ours.report["status"], ours.report["epochs"], duration(ours.seconds), f"{ours.peak_megabytes:.0f} MB")

    random = np.random.default_rng(0)
    places, masses = random.random((2, 1000, 2)), random.dirichlet(np.ones(1000), 2)
    np.savez(path, cost=((places[0, :, None] - places[1]) ** 2).sum(axis=2), source=masses[0], target=masses[1])
    report("Transport 1000×1000 in the plane, Auto")
    for rows, cols in (1, 1_000_000), (512, 512):
        pdscope("generate", "tv", "--rows", rows, "--cols", cols, "-o", path)
        report(f"Total variation {rows}×{cols}, Auto")
