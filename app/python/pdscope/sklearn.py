"""Lasso, ElasticNet and LassoCV of scikit-learn, solved by pdscope. Change the import, and a script runs as before.

They take scikit-learn's arguments and have its attributes. Each fit goes on to a tolerance of 1e-8 at least. The
arguments precompute, selection, random_state, copy_X and n_jobs only tune scikit-learn's own solver, and change
nothing here.
"""

import numbers
import warnings
from typing import Any, Self

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike
from sklearn import linear_model
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import check_cv
from sklearn.utils.validation import _check_sample_weight, column_or_1d, validate_data

from ._calls import run
from ._elastic_net import Fitted, LeastSquares
from ._inputs import Array, matrix_of

__all__ = ["ElasticNet", "Lasso", "LassoCV"]

Split = tuple[Array, Array]


def _checked_data(estimator: Any, X: Any, y: Any, sample_weight: Any) -> tuple[Any, Array, Array | None]:
    estimator._validate_params()
    if not isinstance(estimator.precompute, bool | np.bool_ | str):
        raise ValueError("pdscope cannot honour a Gram matrix as precompute; pass False")
    X, y = validate_data(
        estimator, X, y, accept_sparse=["csc", "csr"], dtype=[np.float64, np.float32], multi_output=True, y_numeric=True
    )
    if sample_weight is None or isinstance(sample_weight, numbers.Number):
        return X, np.asarray(y, dtype=np.float64), None
    weights = _check_sample_weight(sample_weight, X, dtype=np.float64, ensure_non_negative=True)
    if not weights.any():
        raise ValueError("sample_weight must hold at least one weight that is not zero")
    return X, np.asarray(y, dtype=np.float64), weights


def _warn_unless_optimal(fitted: Fitted) -> Fitted:
    if not fitted.is_optimal:
        warnings.warn(f"The fit did not converge in {fitted.epochs} epochs. Raise max_iter.", ConvergenceWarning, 4)
    return fitted


def _fit_elastic_net(estimator: Any, X: Any, y: Any, sample_weight: Any) -> None:
    X, y, weights = _checked_data(estimator, X, y, sample_weight)
    l1, l2 = estimator.alpha * estimator.l1_ratio, estimator.alpha * (1 - estimator.l1_ratio)
    targets = y.reshape(len(y), -1).T
    earlier = np.atleast_2d(estimator.coef_) if estimator.warm_start and hasattr(estimator, "coef_") else None
    if earlier is not None and earlier.shape != (len(targets), X.shape[1]):
        earlier = None
    fits, gaps = [], []
    for k, target in enumerate(targets):
        problem = LeastSquares(
            X.astype(np.float64, copy=False), target, weights, estimator.fit_intercept, estimator.positive
        )
        start = None if earlier is None else earlier[k]
        fits.append(_warn_unless_optimal(problem.solved(l1, l2, estimator.tol, estimator.max_iter, start)))
        gaps.append(problem.dual_gap(fits[-1].coef, l1, l2))

    is_single = len(targets) == 1
    coefs = np.array([fitted.coef for fitted in fits], dtype=X.dtype)
    intercepts = np.array([fitted.intercept for fitted in fits], dtype=X.dtype)
    epochs = [max(fitted.epochs, 1) for fitted in fits]
    estimator.coef_ = coefs[0] if is_single else coefs
    estimator.intercept_ = 0.0 if not estimator.fit_intercept else intercepts[0] if y.ndim == 1 else intercepts
    estimator.n_iter_ = epochs[0] if is_single else epochs
    estimator.dual_gap_ = gaps[0] if is_single else np.array(gaps)


class ElasticNet(linear_model.ElasticNet):
    """Minimises ‖y − Xw‖² / (2n) + alpha·l1_ratio·‖w‖₁ + ½·alpha·(1 − l1_ratio)·‖w‖²."""

    def fit(self, X: Any, y: ArrayLike, sample_weight: ArrayLike | None = None, check_input: bool = True) -> Self:
        _fit_elastic_net(self, X, y, sample_weight)
        return self


class Lasso(linear_model.Lasso):
    """Minimises ‖y − Xw‖² / (2n) + alpha·‖w‖₁."""

    def fit(self, X: Any, y: ArrayLike, sample_weight: ArrayLike | None = None, check_input: bool = True) -> Self:
        _fit_elastic_net(self, X, y, sample_weight)
        return self


class LassoCV(linear_model.LassoCV):
    """The lasso with the alpha of least mean squared error in a cross-validation."""

    def fit(self, X: Any, y: ArrayLike, sample_weight: ArrayLike | None = None, **params: Any) -> Self:
        if refused := sorted(params.keys() - {"groups"}):
            raise ValueError(f"pdscope cannot honour the argument {refused[0]} of LassoCV.fit")
        X, targets, weights = _checked_data(self, X, y, sample_weight)
        if targets.ndim > 1 and targets.shape[1] > 1:
            raise ValueError("LassoCV takes one target; for multi-task outputs, use MultiTaskLassoCV")
        b, precision, X = column_or_1d(targets, warn=True), X.dtype, X.astype(np.float64, copy=False)
        whole = LeastSquares(X, b, weights, self.fit_intercept, self.positive)
        self.alphas_ = self._alphas_for(whole)
        splits = list(check_cv(self.cv).split(X, b, params.get("groups")))
        errors = self._errors_together(X, b, weights, splits)
        self.mse_path_ = self._errors_apart(X, b, weights, splits) if errors is None else errors
        self.alpha_ = self.alphas_[np.argmin(self.mse_path_.mean(axis=1))]

        fitted = _warn_unless_optimal(whole.solved(self.alpha_, 0, self.tol, self.max_iter))
        self.coef_ = fitted.coef.astype(precision)
        self.intercept_ = precision.type(fitted.intercept)
        self.n_iter_ = max(fitted.epochs, 1)
        self.dual_gap_ = whole.dual_gap(fitted.coef, self.alpha_, 0)
        return self

    def _alphas_for(self, whole: LeastSquares) -> Array:
        if not isinstance(self.alphas, numbers.Integral | str | None):
            given = np.sort(np.asarray(self.alphas, dtype=np.float64).ravel())[::-1]
            if given.size == 0 or not np.all((given >= 0) & (given < np.inf)):
                raise ValueError("alphas must be numbers from 0 up")
            return given
        count = int(self.alphas) if isinstance(self.alphas, numbers.Integral) else 100
        largest, least = whole.largest_alpha(), np.finfo(np.float64).resolution
        return np.geomspace(largest, largest * self.eps, count) if largest > least else np.full(count, least)

    def _errors_together(self, X: Any, y: Array, weights: Array | None, splits: list[Split]) -> Array | None:
        """All folds go down the path at once, as in pdscope.fit. None where that does not apply."""
        folds = np.full(len(y), -1.0)
        for k, (_, held_out) in enumerate(splits):
            folds[held_out] = k
        is_partition = all(
            np.array_equal(np.sort(held_out), np.flatnonzero(folds == k))
            and np.array_equal(np.sort(training), np.flatnonzero(folds != k))
            for k, (training, held_out) in enumerate(splits)
        )
        if not (is_partition and folds.min() >= 0 and self.fit_intercept and not self.positive):
            return None
        inputs = {"A": matrix_of("X", X), "b": y, "folds": folds, "validated_alphas": np.array(self.alphas_)}
        inputs["standardizes_columns"] = np.zeros(1)
        if weights is not None:
            inputs["sample_weights"] = weights
        try:
            errors: Array = run("fit", inputs, {"family": "gaussian", "history": False}).cv_folds
        except ValueError:
            return None  # such as for a constant y, or very few rows
        return errors if errors.shape == (len(self.alphas_), len(splits)) else None

    def _errors_apart(self, X: Any, y: Array, weights: Array | None, splits: list[Split]) -> Array:
        X = X.tocsr() if scipy.sparse.issparse(X) else X
        errors = np.empty((len(self.alphas_), len(splits)))
        for k, (training, held_out) in enumerate(splits):
            own, held = (None, None) if weights is None else (weights[training], weights[held_out])
            problem = LeastSquares(X[training], y[training], own, self.fit_intercept, self.positive)
            start = None
            for row, alpha in enumerate(self.alphas_):
                start, intercept, _, _ = problem.solved(alpha, 0, self.tol, self.max_iter, start)
                errors[row, k] = np.average((X[held_out] @ start + intercept - y[held_out]) ** 2, weights=held)
        return errors
