"""pdscope.sklearn and pdscope.spgl1, beside what they stand in for."""

import numpy as np
import pytest
import scipy.sparse
import spgl1
from sklearn import linear_model
from sklearn.datasets import load_diabetes
from sklearn.model_selection import GridSearchCV, KFold, TimeSeriesSplit
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import pdscope.sklearn
import pdscope.spgl1

RANDOM = np.random.default_rng(0)
X = (1 + RANDOM.normal(size=(50, 20))) * (RANDOM.random((50, 20)) < 0.5) * np.geomspace(0.2, 5, 20)
Y = 3 + X[:, ::5] @ [2, -1, 1, 0.5] + RANDOM.normal(size=50)
WEIGHTS = RANDOM.integers(1, 4, 50)
TIGHT = {"tol": 1e-12, "max_iter": 10**6}


def both(name, matrix, weights=None, **arguments):
    return (
        getattr(module, name)(**TIGHT, **arguments).fit(matrix, Y, sample_weight=weights)
        for module in (pdscope.sklearn, linear_model)
    )


@pytest.mark.parametrize("name", pdscope.sklearn.__all__)
def test_scikit_learns_own_checks(name):
    # Repeating a row moves the folds, so scikit-learn's own LassoCV is excused from these two as well.
    moved = {f"check_sample_weight_equivalence_on_{kind}_data": "the folds move" for kind in ("dense", "sparse")}
    outcomes = check_estimator(
        getattr(pdscope.sklearn, name)(), expected_failed_checks=moved if name == "LassoCV" else {}
    )
    assert sum(outcome["status"] == "passed" for outcome in outcomes) > 40


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array])
@pytest.mark.parametrize("weights", [None, WEIGHTS])
@pytest.mark.parametrize(
    "options", [{}, {"positive": True}, {"fit_intercept": False}, {"l1_ratio": 1}, {"l1_ratio": 0.01}]
)
def test_the_elastic_net_is_scikit_learns(form, weights, options):
    ours, theirs = both("ElasticNet", form(X), weights, alpha=0.2, **options)
    np.testing.assert_allclose(np.r_[ours.intercept_, ours.coef_], np.r_[theirs.intercept_, theirs.coef_], atol=1e-6)
    assert ours.dual_gap_ < 1e-6


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csc_array])
@pytest.mark.parametrize("weights", [None, WEIGHTS])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"cv": KFold(3, shuffle=True, random_state=0), "alphas": [0.1, 1, 0.01]},
        {"cv": TimeSeriesSplit(2), "alphas": 8},
        {"positive": True, "alphas": 8},
    ],
)
def test_the_cross_validation_is_scikit_learns(form, weights, options):
    ours, theirs = both("LassoCV", form(X), weights, **options)
    np.testing.assert_allclose(ours.mse_path_, theirs.mse_path_, rtol=1e-3)
    assert ours.alpha_ == pytest.approx(theirs.alpha_)
    np.testing.assert_allclose(ours.coef_, theirs.coef_, atol=1e-6)


def test_in_a_pipeline_and_a_grid_search():
    searches = [
        GridSearchCV(make_pipeline(StandardScaler(), module.Lasso(**TIGHT)), {"lasso__alpha": [0.01, 0.3, 10]})
        for module in (pdscope.sklearn, linear_model)
    ]
    ours, theirs = (search.fit(*load_diabetes(return_X_y=True)).cv_results_["mean_test_score"] for search in searches)
    np.testing.assert_allclose(ours, theirs, rtol=1e-6)


@pytest.mark.parametrize("kind", ["bp", "bpdn", "weighted", "complex", "mmv"])
def test_spgl1s_results(kind):
    random = np.random.default_rng(1)
    A = random.normal(size=(40, 100)) + (1j * random.normal(size=(40, 100)) if kind == "complex" else 0)
    b = A[:, :4] @ random.normal(size=(4, 3) if kind == "mmv" else 4)
    options = {"iter_lim": 20_000, "opt_tol": 1e-9, "bp_tol": 1e-9, "iscomplex": kind == "complex"}
    if kind == "weighted":
        options["weights"] = random.uniform(0.5, 2, 100)
    name, bound = {"bp": ("spg_bp", []), "mmv": ("spg_mmv", [0.5])}.get(kind, ("spg_bpdn", [0.5]))
    ours, theirs = (getattr(module, name)(A, b, *bound, **options) for module in (pdscope.spgl1, spgl1))
    for mine, other in zip(ours[:3], theirs[:3], strict=True):
        np.testing.assert_allclose(mine, other, atol=1e-3)
    assert ours[3]["tau"] == pytest.approx(theirs[3]["tau"], rel=1e-4)


def test_what_cannot_be_honoured_is_refused_by_name():
    with pytest.raises(ValueError, match="project"):
        pdscope.spgl1.spg_bp(X, Y, project=abs)
    with pytest.raises(ValueError, match="precompute"):
        pdscope.sklearn.Lasso(precompute=X.T @ X).fit(X, Y)
