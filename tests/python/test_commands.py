"""The commands, against closed forms, optimality conditions and the program itself."""

import json
import pickle
import subprocess

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse
import write_keywords
from scipy.sparse.linalg import LinearOperator, aslinearoperator

import pdscope

PROBLEM = pdscope.generate("gaussian", rows=40, cols=120, nonzeros=5, seed=1)
A, b, TRUTH = PROBLEM["A"], PROBLEM["b"], PROBLEM["x_true"]
FORMS = [
    np.ascontiguousarray,
    np.asfortranarray,
    lambda matrix: np.repeat(matrix, 2, axis=1)[:, ::2],
    lambda matrix: matrix.astype(">f8"),
    np.ndarray.tolist,
    scipy.sparse.csr_array,
    scipy.sparse.lil_matrix,
    aslinearoperator,
]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_matrix_gives_the_truth(form):
    result = pdscope.solve(form(A), b)
    assert result.status == "optimal"
    np.testing.assert_allclose(result.x, TRUTH, atol=1e-6)


def test_single_precision_is_not_taken_for_signal():
    result = pdscope.solve(A.astype(np.float32), b.astype(np.float32))
    assert result.nonzeros == 5


@pytest.mark.parametrize("order", "CF")
def test_a_matrix_is_borrowed_and_left_alone(order):
    matrix = np.array(A, order=order)
    matrix.flags.writeable = False
    pdscope.solve(matrix, b, model="lasso", lam=1)
    assert np.array_equal(matrix, A)

    # The run sees a change, so it has no copy.
    matrix.flags.writeable = True
    zeroed = pdscope.solve(matrix, b, method="pda", callback=lambda state: matrix.fill(0) or state.epoch < 3)
    assert not np.allclose(zeroed.x, pdscope.solve(A, b, method="pda", callback=lambda state: state.epoch < 3).x)


def test_keywords_give_what_the_flags_give(tmp_path):
    np.savez(tmp_path / "p.npz", **PROBLEM)
    flags = "--model lasso --lambda 2 --method block --block-width 7 --centre --json".split()
    report = json.loads(subprocess.check_output(["pdscope", "solve", tmp_path / "p.npz", *flags]))
    result = pdscope.solve(A, b, model="lasso", lam=np.float32(2), method="block", block_width=np.int8(7), centre=True)
    assert (result.epochs, result.lam) == (report["epochs"], 2)
    assert result.objective == pytest.approx(report["objective"], rel=1e-12)
    assert list(result.history["epoch"]) == list(range(result.epochs + 1))


def test_complex_data_and_several_right_hand_sides():
    signals = np.c_[TRUTH * (1 + 2j), 1j * TRUTH]
    np.testing.assert_allclose(pdscope.solve(A, A @ signals, joint=True).x, signals, atol=1e-6)


def test_a_linear_program_agrees_with_scipy():
    program = pdscope.generate("lp", rows=8, cols=20)
    theirs = scipy.optimize.linprog(program["c"], A_eq=program["A"], b_eq=program["b"])
    assert pdscope.solve(program["A"], program["b"], c=program["c"]).objective == pytest.approx(theirs.fun, rel=1e-4)


@pytest.mark.parametrize("method", ["auto", "pda", "block"])
def test_a_proximal_map_of_ones_own(method):
    ridge = {"prox": lambda z, step: z / (1 + step), "prior_value": lambda x: x @ x / 2}
    result = pdscope.solve(A, b, model="lasso", lam=3, method=method, **ridge)
    x = np.linalg.solve(A.T @ A + 3 * np.eye(120), A.T @ b)
    np.testing.assert_allclose(result.x, x, atol=1e-5)
    assert result.objective == pytest.approx(np.sum((A @ x - b) ** 2) / 2 + 1.5 * x @ x)


def test_a_model_of_counts_predicts_as_the_command_does(tmp_path):
    table = pd.DataFrame({"dose": A[:, 0], "age": A[:, 1], "exposure": A[:, 2] / 3})
    table["y"] = np.round(np.exp(2 + 0.5 * table["dose"] + table["exposure"]))
    X = table[["dose", "age"]]
    model = pdscope.fit(X, table["y"], family="poisson", offset=table["exposure"], unpenalised="age", alpha=0.01)
    ours = pdscope.predict(model, X[["age", "dose"]], offset=table["exposure"])
    assert ours.sum() == pytest.approx(table["y"].sum()) and np.abs(ours - table["y"]).max() < 1

    table.to_csv(tmp_path / "t.csv", index=False)
    flags = "--response y --family poisson --offset exposure --unpenalised age --alpha 0.01 -o model.npz"
    subprocess.run(["pdscope", "fit", "t.csv", *flags.split()], cwd=tmp_path, check=True)
    subprocess.run(["pdscope", "predict", "model.npz", "t.csv", "-o", "y.npy"], cwd=tmp_path, check=True)
    np.testing.assert_allclose(np.load(tmp_path / "y.npy"), ours, rtol=1e-6)
    np.testing.assert_allclose(pdscope.predict(tmp_path / "model.npz", X.values, offset=table["exposure"]), ours, 1e-6)
    with pytest.raises(ValueError, match="offset"):
        pdscope.predict(model, X)


def test_recover_fit_rpca_and_race():
    wave = np.sin(np.arange(300) / 9)
    np.testing.assert_allclose(pdscope.recover(np.ma.array(wave, mask=np.arange(300) % 7 == 3)).signal, wave, atol=1e-2)

    made = pdscope.generate("rpca", rows=40, cols=30, rank=2)
    np.testing.assert_allclose(pdscope.rpca(made["M"]).L, made["L_true"], atol=1e-3)

    table = pd.DataFrame(A[:, :3], columns=["dose", "age", "noise"])
    model = pdscope.fit(table, 1 + 2 * table["dose"] - table["age"], alpha=1e-9)
    assert dict(zip(model.names, model.x, strict=True)) == pytest.approx({"dose": 2, "age": -1, "noise": 0}, abs=1e-6)
    assert pdscope.fit(table, np.where(table["dose"] + A[:, 9] > 0, "yes", "no")).family == "binomial"

    standings = pdscope.race(A, b, methods=["pda", "coordinate", "fista"], truth=TRUTH, tune=True)
    assert [run.method for run in standings] == ["coordinate", "pda"] and list(standings.skipped) == ["fista"]
    assert standings["pda"].passes <= pdscope.solve(A, b, method="pda").passes
    assert "skipped" in repr(standings)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"model": "lasso", "lam": -1}, "^lam: "),
        ({"max_epoch": 3}, "did you mean max_epochs"),
        ({"method": "simplex"}, "^method: .*coordinate"),
        ({"tol": [1e-3]}, "^tol must be a single"),
        ({"lam": 1}, "^lam does not apply"),
        ({"truth": TRUTH[1:]}, "truth needs 120"),
        ({"b": np.r_[np.nan, b[1:]]}, "^b"),
        ({"b": ["a"] * 40}, "^b must be an array of numbers"),
        ({"A": A[0]}, "two axes"),
        ({"A": LinearOperator(A.shape, lambda x: A @ x, lambda y: 2 * A.T @ y)}, "adjoint does not match"),
        ({"A": LinearOperator(A.shape, lambda x: A @ x)}, "rmatvec"),
        ({"prox": lambda z, step: z[1:]}, "prox must return 120"),
        ({"threads": -1}, "^threads"),
    ],
)
def test_bad_input_names_its_keyword(arguments, words):
    with pytest.raises(ValueError, match=words) as caught:
        pdscope.solve(**({"A": A, "b": b} | arguments))
    assert "--" not in str(caught.value)


def test_warnings_are_pythons_and_point_at_the_caller():
    with pytest.warns(pdscope.PdscopeWarning, match="block_width has no effect") as caught:
        result = pdscope.solve(A, b, method="pda", block_width=3)
    assert caught[0].filename == __file__ and "block_width" in result.notes[0]
    with pytest.warns(pdscope.PdscopeWarning, match="epoch_limit"):
        pdscope.solve(A, b, method="pda", max_epochs=2)


def test_a_result_prints_and_pickles():
    result = pdscope.solve(A, b)
    assert repr(result).startswith("Optimal after") and "nan" not in repr(result)
    result.notes.append("<b>")
    assert "&lt;b&gt;" in result._repr_html_()
    assert np.array_equal(pickle.loads(pickle.dumps(result)).x, result.x)


def test_types_and_docstrings_follow_the_declared_parameters():
    assert write_keywords.TARGET.read_text() == write_keywords.source(), write_keywords.__doc__
    assert "block_width : int, default 50" in pdscope.solve.__doc__
    assert "l1_ratio" in pdscope.fit.__doc__
