"""scikit-learn's elastic net, with its scaling, as a lasso that pdscope solves."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

from ._calls import run
from ._inputs import Array, array_of, matrix_of


class Fitted(NamedTuple):
    coef: Array
    intercept: float
    epochs: int
    is_optimal: bool


class LeastSquares:
    """Minimises Σ wᵢ(yᵢ − Xᵢβ − β₀)² / (2Σw) + l1·‖β‖₁ + ½·l2·‖β‖², for any l1 and l2."""

    def __init__(self, X: Any, y: Array, weights: Array | None, has_intercept: bool, positive: bool) -> None:
        rows, self.cols = X.shape
        self.has_intercept, self.positive = has_intercept, positive
        self.shares = np.full(rows, 1 / rows) if weights is None else weights / weights.sum()
        self.x_means = X.T @ self.shares if has_intercept else np.zeros(self.cols)
        self.y_mean = float(self.shares @ y) if has_intercept else 0.0
        roots = np.sqrt(rows * self.shares)
        self.b = roots * (y - self.y_mean)
        # Centring would fill a sparse X. It gets free columns for the intercept instead: with β ≥ 0, one of each sign.
        self.free = (2 if positive else 1) if has_intercept and scipy.sparse.issparse(X) else 0
        if scipy.sparse.issparse(X):
            constants = scipy.sparse.csc_array(np.tile([1.0, -1.0][: self.free], (rows, 1)))
            self.A = scipy.sparse.diags_array(roots) @ scipy.sparse.hstack([X, constants], format="csc")
        else:
            self.A = np.subtract(X, self.x_means, order="F") if has_intercept else X
            if weights is not None:
                self.A = self.A * roots[:, None]

    def largest_alpha(self) -> float:
        """The least l1 that leaves β at zero."""
        correlations = (self.A.T @ self.b)[: self.cols] / len(self.b)
        return float(max(correlations.max(), 0) if self.positive else np.abs(correlations).max())

    def solved(self, l1: float, l2: float, tol: float, max_iter: int, start: Array | None = None) -> Fitted:
        rows = len(self.b)
        if not self.b.any():
            return Fitted(np.zeros(self.cols), self.y_mean, 0, True)
        A, b, ridge = self.A, self.b, rows * l2
        if self.free and ridge > 0:
            # As further rows, the ridge leaves the intercept alone.
            A = scipy.sparse.vstack([A, np.sqrt(ridge) * scipy.sparse.eye_array(self.cols, A.shape[1])])
            b, ridge = np.r_[b, np.zeros(self.cols)], 0.0
        inputs = {"A": matrix_of("X", A), "b": b}
        if self.free or l1 == 0:
            inputs["weights"] = np.r_[np.full(self.cols, float(l1 > 0)), np.zeros(self.free)]
        if start is not None:
            inputs["x0"] = array_of("coef_", np.r_[start, np.zeros(self.free)])
        keywords = {
            "model": "lasso",
            "lam": rows * l1 or 1.0,
            "l2": ridge,
            "nonnegative": bool(self.positive),
            "tol": min(max(tol, 1e-12), 1e-8),
            "max_epochs": max_iter,
            "history": False,
        }
        result = run("solve", inputs, keywords, names={"A": "X", "b": "y", "lam": "alpha"})
        coef = np.array(result.x[: self.cols])
        return Fitted(coef, self.y_mean - float(self.x_means @ coef), result.epochs, result.status == "optimal")

    def dual_gap(self, coef: Array, l1: float, l2: float) -> float:
        """Of the objective above, with the residual scaled until it is a feasible dual point."""
        rows = len(self.b)
        residual = self.b - self.A @ np.r_[coef, np.zeros(self.free)] if self.free else self.b - self.A @ coef
        if self.free:
            residual += np.sqrt(rows * self.shares) * (self.x_means @ coef)
        pull = (self.A.T @ residual)[: self.cols] / rows - l2 * coef
        strongest = pull.max() if self.positive else np.abs(pull).max()
        scale = l1 / strongest if strongest > l1 > 0 else 1.0
        squares = residual @ residual / rows + l2 * coef @ coef
        return float(max(squares * (1 + scale**2) / 2 + l1 * np.abs(coef).sum() - scale * residual @ self.b / rows, 0))
