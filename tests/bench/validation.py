"""The benchmark of fit: the whole cross-validation beside cv.glmnet, on the same folds."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse

from measuring import HERE, best_of, duration, heading, row
from peers import Array


def tall_table(rows: int, cols: int) -> tuple[Array, Array]:
    """Columns with a correlation of a third, of which twenty matter."""
    random = np.random.default_rng(0)
    x = random.normal(size=(rows, cols)) + 0.7 * random.normal(size=(rows, 1))
    return x, x[:, :20] @ random.normal(size=20) + 3 * random.normal(size=rows)


def tables(files: list[Path]) -> Iterator[tuple[str, Array, Array, str]]:
    for file in files:
        with np.load(file) as stored:
            x, y = stored["A"], stored["b"].ravel()
        yield file.stem, x, y, "gaussian"
        if len(np.unique(y)) == 2:
            yield file.stem, x, 1.0 * (y == y.max()), "binomial"
    x, y = tall_table(20_000, 500)
    yield "generated", x, y, "gaussian"
    yield "generated", x, (y > 0).astype(float), "binomial"


def worst_violation(x: Array, y: Array, family: str, alphas: Array, path: Array, intercepts: Array) -> float:
    """Of the optimality conditions along the path, over α."""
    eta = x @ path.T + intercepts
    residuals = (eta if family == "gaussian" else 1 / (1 + np.exp(-eta))) - y[:, None]
    slopes = residuals.T @ ((x - x.mean(axis=0)) / x.std(axis=0)) / len(y) / alphas[:, None]
    return float(np.where(path != 0, np.abs(slopes + np.sign(path)), np.abs(slopes) - 1).max())


def glmnet(folder: Path, x: Array, y: Array, folds: Array, family: str) -> tuple[float, float]:
    """Its seconds and its worst violation, with its own defaults."""
    np.c_[folds + 1, y, x].T.tofile(folder / "table.bin")
    script = ["Rscript", HERE / "glmnet.R", folder, len(y), family, 3 if x.size < 1e6 else 1]
    seconds = float(subprocess.check_output(list(map(str, script))))
    found = np.fromfile(folder / "path.bin").reshape(-1, x.shape[1] + 2)
    return seconds, worst_violation(x, y, family, found[:, 0], found[:, 2:], found[:, 1])


def sparse_table(folder: Path, rows: int, cols: int) -> None:
    """Like counts of words: forty in a row, a few of them common, and two classes."""
    random, shares = np.random.default_rng(0), 1 / np.arange(10, cols + 10)
    places = np.repeat(np.arange(rows), 40), random.choice(cols, 40 * rows, p=shares / shares.sum())
    x, truth = scipy.sparse.csc_matrix((np.ones(40 * rows), places), (rows, cols)), np.zeros(cols)
    truth[random.choice(2000, 100, replace=False)] = 2 * random.normal(size=100)
    y = 1.0 * (random.random(rows) < 1 / (1 + np.exp(-x @ truth)))
    scipy.io.savemat(folder / "table.mat", {"A": x, "b": y})
    scipy.io.mmwrite(folder / "x.mtx", x)
    np.savetxt(folder / "y.txt", y)
    script = "suppressMessages(library(glmnet)); x <- as(readMM('x.mtx'), 'CsparseMatrix');"
    script += "y <- scan('y.txt', quiet = TRUE);"
    script += "cat(system.time(cv.glmnet(x, y, family = 'binomial'))[['elapsed']])"
    theirs = float(subprocess.check_output(["Rscript", "-e", script], cwd=folder))
    ours = best_of(1, "fit", folder / "table.mat").seconds
    row(
        f"generated, sparse {rows}×{cols}",
        "binomial",
        duration(ours),
        duration(theirs),
        f"{theirs / ours:.1f}×",
        "",
        "",
    )


def cross_validation(folder: Path, files: list[Path]) -> None:
    heading("Table", "Family", "fit", "cv.glmnet", "Ahead", "fit's violation", "glmnet's")
    problem, result = folder / "problem.npz", folder / "result.npz"
    for name, x, y, family in tables(files):
        np.savez(problem, A=x, b=y)
        ours = best_of(5 if x.size < 1e6 else 1, "fit", problem, "--family", family, "-o", result).seconds
        with np.load(result) as found:
            error = worst_violation(x, y, family, found["alphas"], found["path"], found["intercepts"])
            theirs, their_error = glmnet(folder, x, y, found["folds"], family)
        times = duration(ours), duration(theirs), f"{theirs / ours:.1f}×"
        row(f"{name} {x.shape[0]}×{x.shape[1]}", family, *times, f"{error:.0e}", f"{their_error:.0e}")
    sparse_table(folder, 20_000, 50_000)
    heading("Table", "Family", "fit", "With ten times the rows or columns", "Ratio")
    for rows, cols, more_rows, more_cols in (20_000, 100, 200_000, 100), (100, 5000, 100, 50_000):
        for family in "gaussian", "binomial":
            seconds = []
            for size in (rows, cols), (more_rows, more_cols):
                x, y = tall_table(*size)
                np.savez(problem, A=x, b=y if family == "gaussian" else 1.0 * (y > 0))
                seconds.append(best_of(2, "fit", problem).seconds)
            row(f"{rows}×{cols}", family, *map(duration, seconds), f"{seconds[1] / seconds[0]:.1f}")
