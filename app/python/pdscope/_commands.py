"""The commands of pdscope as functions."""

from collections.abc import Callable, Sequence
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._calls import call, checked_keywords, documented, run, with_warnings
from ._inputs import Array, array_of, checked, matrix_of, rounding_of
from ._keywords import FitKeywords, GenerateKeywords, RaceKeywords, RecoverKeywords, RpcaKeywords, SolveKeywords
from ._results import Race, Result, State, unpacked

Callback = Callable[[State], bool | None]

# The members of a problem file that solve and race take as keywords.
MEMBERS = frozenset("weights lower upper groups smooth_A smooth_b c cost source target points edges blur".split())
_NAMES_OF_SOLVE = {"x_true": "truth", "frame_size": "frame"}


def _arrays(**given: Any) -> dict[str, Any]:
    return {name: array_of(name, value) for name, value in given.items() if value is not None}


def _problem(A: Any, b: Any, truth: Any, frame: Any, keywords: dict[str, Any]) -> dict[str, Any]:
    """Takes the members out of the keywords."""
    inputs = {} if A is None else {"A": matrix_of("A", A)}
    for member, name, value in ("b", "b", b), ("x_true", "truth", truth), ("frame_size", "frame", frame):
        if value is not None:
            inputs[member] = array_of(name, value)
    for name in MEMBERS.intersection(keywords):
        if (value := keywords.pop(name)) is not None:
            inputs[name] = matrix_of(name, value) if name == "smooth_A" else array_of(name, value)
    rounding = rounding_of(A), rounding_of(b)
    if any(rounding) and A is not None and "c" not in inputs:
        inputs["relative_precision"] = np.array(rounding)
    if "c" in inputs:
        keywords.setdefault("model", "lp")
    return inputs


@documented
def solve(
    A: Any = None,
    b: ArrayLike | None = None,
    *,
    truth: ArrayLike | None = None,
    x0: ArrayLike | None = None,
    callback: Callback | None = None,
    prox: Callable[[Array, float], ArrayLike] | None = None,
    prior_value: Callable[[Array], float] | None = None,
    frame: tuple[int, int] | None = None,
    threads: int | None = None,
    **keywords: Unpack[SolveKeywords],
) -> Result:
    """Minimises a prior on x together with a data fit of Ax − b. By default that is ‖x‖₁ subject to Ax = b.

    The result has `x`, and the multiplier `y`.

    Parameters
    ----------
    A : array, SciPy sparse matrix or LinearOperator
        A contiguous float64 array is not copied, in either order.
    b : array
        A vector, or a column for each right-hand side.
    truth : array
        The true x, for the signal error.
    x0 : array
        A point to start from.
    callback : function
        Gets a State after each epoch. Returning False ends the run.
    prox : function
        Your own convex prior g, as prox(z, step), the minimiser of step·g(x) + ½‖x − z‖².
    prior_value : function
        g(x) for that prior. Without it, the objective is NaN.
    frame : (height, width)
        x is an image of this size, stored column by column.
    threads : int
        Limits the threads of the whole process while the call lasts.
    weights, lower, upper, groups, smooth_A, smooth_b, blur, c, cost, source, target, points, edges : array
        The arrays of those names in a problem file.
    """
    words: dict[str, Any] = dict(keywords)
    inputs = _problem(A, b, truth, frame, words)
    if x0 is not None:
        inputs["x0"] = array_of("x0", x0)
    if prox is not None:
        value = prior_value and (lambda x: float(prior_value(np.asarray(x))))
        inputs["prox"] = "function", checked("prox", prox), value
    elif prior_value is not None:
        raise ValueError("prior_value needs prox")
    return with_warnings(run("solve", inputs, words, callback, threads, _NAMES_OF_SOLVE))


@documented
def race(
    A: Any,
    b: ArrayLike,
    *,
    methods: str | Sequence[str] | None = None,
    truth: ArrayLike | None = None,
    frame: tuple[int, int] | None = None,
    threads: int | None = None,
    **keywords: Unpack[RaceKeywords],
) -> Race:
    """Runs several methods on one problem, and ranks them by their passes. The arguments are those of solve."""
    words: dict[str, Any] = dict(keywords, methods=methods if isinstance(methods, str | None) else ",".join(methods))
    inputs = _problem(A, b, truth, frame, words)
    plain = checked_keywords("race", words)
    runs, skipped = call(lambda is_main: _core.race(inputs, plain, is_main), threads, _NAMES_OF_SOLVE)
    return Race([Result(*answer) for answer in runs], skipped)


@documented
def recover(
    signal: ArrayLike | None = None,
    *,
    mask: ArrayLike | None = None,
    truth: ArrayLike | None = None,
    blur: ArrayLike | None = None,
    coil_maps: ArrayLike | None = None,
    angles: ArrayLike | None = None,
    flat: ArrayLike | None = None,
    dark: ArrayLike | None = None,
    callback: Callback | None = None,
    threads: int | None = None,
    **keywords: Unpack[RecoverKeywords],
) -> Result:
    """Restores a series, a picture or a volume: fills in its gaps, or undoes a blur, a sampling of k-space or a scan.

    The result has `signal`.

    Parameters
    ----------
    signal : array
        NaN marks a sample that is missing.
    mask : array
        Not zero where a sample is known.
    truth : array
        The original, to measure the error.
    blur : array
        The kernel with which the signal was blurred.
    coil_maps : array
        The sensitivities of the coils, with fourier=True.
    angles, flat, dark : array
        With radon=True: the angles in degrees, and the flat and dark fields of a scan of intensities.
    callback, threads
        As for solve.
    """
    inputs = _arrays(signal=signal, mask=mask, truth=truth, blur=blur, coil_maps=coil_maps)
    inputs |= _arrays(angles=angles, flat=flat, dark=dark)
    return with_warnings(run("recover", inputs, keywords, callback, threads))


@documented
def fit(
    X: Any,
    y: ArrayLike,
    *,
    sample_weights: ArrayLike | None = None,
    groups: ArrayLike | None = None,
    offset: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    callback: Callback | None = None,
    threads: int | None = None,
    **keywords: Unpack[FitKeywords],
) -> Result:
    """Fits a sparse linear, logistic or Poisson model on standardised columns. Cross-validation chooses its penalty.

    The result has the coefficients `x` and the `intercept`, in the table's own units, and the `names` of the columns.

    Parameters
    ----------
    X : array, DataFrame of numbers or SciPy sparse matrix
        A row for each case. Rows with NaN are left out.
    y : array
        The response: numbers, two different labels, or counts with family="poisson".
    sample_weights : array
        A weight for each row.
    groups : array
        Rows with the same label are held out together. With folds=K, the groups are dealt into K folds.
    offset : array
        For counts: it is added to the logarithm of each row's expected count.
    weights : array
        A factor on the ℓ1 penalty of each column. 0 keeps the column in the model.
    callback, threads
        As for solve.
    """
    inputs: dict[str, Any] = {"A": matrix_of("X", X)}
    if hasattr(X, "columns"):
        inputs["column_names"] = "\n".join(" ".join(str(name).split()) for name in X.columns)
    if np.asarray(y).dtype.kind in "OUS" and len(classes := np.unique(np.asarray(y, dtype=str))) == 2:
        inputs["classes"], y = "\n".join(classes), np.asarray(y, dtype=str) == classes[1]
    folds = None if groups is None else np.unique(np.asarray(groups), return_inverse=True)[1]
    inputs |= {"b": array_of("y", y)} | _arrays(sample_weights=sample_weights, folds=folds)
    inputs |= _arrays(offset=offset, weights=weights)
    return with_warnings(run("fit", inputs, keywords, callback, threads, {"A": "X", "b": "y"}))


@documented
def rpca(
    M: ArrayLike,
    *,
    truth: ArrayLike | None = None,
    callback: Callback | None = None,
    threads: int | None = None,
    **keywords: Unpack[RpcaKeywords],
) -> Result:
    """Robust PCA: splits a matrix into a part `L` of low rank and a sparse part `S`.

    Parameters
    ----------
    M : array
        NaN marks an entry that is missing. With three axes, it is a video whose frames lie along the first.
    truth : array
        The true L, to measure the error.
    callback, threads
        As for solve.
    """
    inputs = _arrays(M=M, L_true=truth)
    # The library takes the order of the memory for a sign of which axis counts the frames.
    inputs = {name: np.ascontiguousarray(array) if array.ndim == 3 else array for name, array in inputs.items()}
    return with_warnings(run("rpca", inputs, keywords, callback, threads, {"L_true": "truth"}))


@documented
def generate(kind: str, *, threads: int | None = None, **keywords: Unpack[GenerateKeywords]) -> dict[str, Any]:
    """The arrays of a random problem, such as `A`, `b` and `x_true`, for a kind such as "gaussian", "dct" or "rpca"."""
    plain = checked_keywords("generate", keywords)
    return unpacked(call(lambda is_main: _core.generate(str(kind), plain, is_main), threads, {}))
