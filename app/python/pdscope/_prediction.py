"""Predictions from a fitted model."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._inputs import Array
from ._results import Result

_NEWEST_VERSION = 1


def _members_of(model: Any) -> Mapping[str, Any]:
    members = vars(model) if isinstance(model, Result) else model
    if isinstance(model, str | os.PathLike):
        with np.load(model) as archive:
            members = {name: archive[name] for name in archive.files if name != "path"}
        members |= {name: array.item().decode() for name, array in members.items() if array.dtype.kind == "S"}
    if not all(name in members for name in ("x", "intercept", "model_version")):
        raise ValueError("model must be a result of fit, or an .npz file that fit has saved with a model_version")
    if members["model_version"] > _NEWEST_VERSION:
        raise ValueError("model was saved by a newer pdscope, which is needed to read it")
    return dict(members)


def _sum_by_name(X: Any, slopes: Array, names: list[str], levels: list[str]) -> Array:
    """A row with a level that the model has never seen gets NaN."""
    labels = {" ".join(str(label).split()): label for label in X.columns}
    total = np.zeros(len(X))
    for name in dict.fromkeys(names[j] for j in np.flatnonzero(slopes)):
        if name not in labels:
            raise ValueError(f"X lacks the column {name!r}, which the model needs")
        own = {levels[j]: slopes[j] for j in range(len(names)) if names[j] == name}
        column = X[labels[name]]
        total += own[""] * np.asarray(column, float) if "" in own else [own.get(str(cell), np.nan) for cell in column]
    return total


def predict(model: Result | str | os.PathLike[str], X: Any, *, offset: ArrayLike | None = None) -> Array:
    """The response, the probability of the second class, or the expected count, for each new row.

    Parameters
    ----------
    model : Result or path
        What fit has returned, or an .npz file that the command `pdscope fit` has saved.
    X : array, DataFrame or SciPy sparse matrix
        A row for each case. A DataFrame's columns are matched by name, if the model has names.
    offset : array
        Needed if the model was fitted with one.
    """
    members = _members_of(model)
    slopes = np.ravel(members["x"])
    if ("offset_name" in members) != (offset is not None):
        raise ValueError("offset must be given if, and only if, the model was fitted with one")
    if hasattr(X, "columns") and "column_names" in members:
        names, levels = (str(members[key]).split("\n") for key in ("column_names", "column_levels"))
        eta = _sum_by_name(X, slopes, names, levels + [""] * len(names))
    else:
        rows = X.tocsc() if hasattr(X, "tocsc") else np.atleast_2d(np.asarray(X, float))
        if rows.shape[1] != len(slopes):
            raise ValueError(f"X has {rows.shape[1]} columns, but the model has {len(slopes)}")
        used = np.flatnonzero(slopes)
        eta = rows[:, used] @ slopes[used]
    eta = eta + members["intercept"] + (0 if offset is None else np.asarray(offset, float))
    family = str(members["family"])
    means: Array = eta if family == "gaussian" else np.exp(eta if family == "poisson" else -np.logaddexp(0, -eta))
    return means
