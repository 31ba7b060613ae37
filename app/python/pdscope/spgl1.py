"""spg_bp, spg_bpdn and spg_mmv of SPGL1, solved by pdscope. Change the import, and a script runs as before.

Each returns (x, r, g, info), with r = b − Ax and g = −Aᴴr. Here sigma is the bound on the noise, and no step size.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._calls import run
from ._inputs import Array, array_of, is_operator, is_sparse, matrix_of

__all__ = ["spg_bp", "spg_bpdn", "spg_mmv"]

EXIT_ROOT_FOUND = 1
EXIT_BPSOL_FOUND = 2
EXIT_LEAST_SQUARES = 3
EXIT_OPTIMAL = 4
EXIT_ITERATIONS = 5

Solution = tuple[Array, Array, Array, dict[str, Any]]

# These tune SPGL1's line search, and have no part in what the optimum is.
_OF_THE_LINE_SEARCH = {"n_prev_vals", "dec_tol", "step_min", "step_max", "subspace_min"}
_TOLERANCES = {"bp_tol", "ls_tol", "opt_tol"}
_HONOURED = {"x0", "iter_lim", "weights", "iscomplex", "verbosity", "fid"}
# These are accepted at SPGL1's defaults only.
_LIMITS = {"max_matvec", "active_set_niters"}


def spg_bp(A: Any, b: ArrayLike, **kwargs: Any) -> Solution:
    """Minimises ‖x‖₁ subject to Ax = b."""
    return spg_bpdn(A, b, 0, **kwargs)


def spg_bpdn(A: Any, b: ArrayLike, sigma: float, **kwargs: Any) -> Solution:
    """Minimises ‖x‖₁ subject to ‖Ax − b‖₂ ≤ sigma."""
    return _solved(A, array_of("b", b).ravel(), sigma, kwargs)


def spg_mmv(A: Any, B: ArrayLike, sigma: float = 0, **kwargs: Any) -> Solution:
    """Minimises the sum of the lengths of X's rows, subject to ‖AX − B‖ ≤ sigma. As in SPGL1, r comes flat."""
    measured = array_of("B", B)
    if measured.ndim != 2:
        raise ValueError(f"B must have a column for each signal, but its shape is {measured.shape}")
    x, r, g, info = _solved(A, measured, sigma, kwargs)
    return x, r.ravel(), g, info


def _solved(A: Any, b: Array, sigma: float, options: dict[str, Any]) -> Solution:
    for name, value in options.items():
        if name not in _HONOURED | _TOLERANCES | _OF_THE_LINE_SEARCH and not (name in _LIMITS and value == np.inf):
            raise ValueError(f"pdscope cannot honour the argument {name} of SPGL1")
    if not sigma >= 0:
        raise ValueError(f"sigma must be 0 or more, not {sigma}")
    if not is_sparse(A) and not is_operator(A):
        A = array_of("A", A)

    inputs = {"A": matrix_of("A", A), "b": b.astype(np.complex128) if options.get("iscomplex") else b}
    if options.get("weights") is not None:
        inputs["weights"] = array_of("weights", np.broadcast_to(np.ravel(options["weights"]), A.shape[1]))
    if options.get("x0") is not None:
        inputs["x0"] = array_of("x0", options["x0"])
    tolerance = max(min([1e-8, *(options[name] for name in _TOLERANCES & set(options))]), 1e-12)
    keywords: dict[str, Any] = {"tol": tolerance, "max_epochs": options.get("iter_lim"), "history": False}
    if sigma > 0:
        keywords |= {"model": "bpdn", "delta": sigma}
    if b.ndim == 2 and b.shape[1] > 1:
        keywords["joint"] = True
    result = run("solve", inputs, keywords, names={"max_epochs": "iter_lim", "delta": "sigma"})

    x = result.x.reshape(A.shape[1], *b.shape[1:])
    r = b - A @ x
    g = -(A.H @ r if is_operator(A) else (A.T @ r.conj()).conj())
    info = _info_of(result, sigma, b, r, g, inputs.get("weights", 1.0))
    if options.get("verbosity", 0) > 0:
        print(result, file=options.get("fid"))
    return x, r, g, info


def _info_of(result: Any, sigma: float, b: Array, r: Array, g: Array, weights: Any) -> dict[str, Any]:
    if result.status == "optimal":
        stat = EXIT_OPTIMAL if np.linalg.norm(b) <= sigma else EXIT_ROOT_FOUND if sigma > 0 else EXIT_BPSOL_FOUND
    else:
        stat = EXIT_LEAST_SQUARES if result.status in ("least_squares", "infeasible") else EXIT_ITERATIONS
    with np.errstate(divide="ignore", invalid="ignore"):
        gnorm = float(np.nanmax(np.linalg.norm(g.reshape(len(g), -1), axis=1) / weights))
    rnorm, tau = float(np.linalg.norm(r)), result.objective
    gap = np.vdot(r, r - b).real + tau * gnorm
    products = round(result.passes)
    return {
        "tau": tau,
        "rnorm": rnorm,
        "rgap": abs(gap) / max(1.0, rnorm**2 / 2),
        "gnorm": gnorm,
        "stat": stat,
        "niters": result.epochs,
        "nprodA": products,
        "nprodAt": products,
        "time_total": result.seconds,
        # SPGL1 has a row for each iteration here. These have the last.
        "xnorm1": np.array([tau]),
        "rnorm2": np.array([rnorm]),
        "lambdaa": np.array([gnorm]),
    }
