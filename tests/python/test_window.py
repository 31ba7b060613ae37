"""A script's own algorithm as a curve, and the examples of the manual."""

import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse

import pdscope

PROBLEM = pdscope.generate("gaussian", rows=30, cols=80, nonzeros=3)
A, b, TRUTH = PROBLEM["A"], PROBLEM["b"], PROBLEM["x_true"]
EXAMPLES = re.findall(r"```python\n(.*?)```", (Path(__file__).parents[2] / "docs" / "python.md").read_text(), re.DOTALL)


@pytest.fixture(autouse=True)
def without_a_display(monkeypatch, tmp_path):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setenv("HOME", str(tmp_path))


def test_a_recorder_measures_as_the_solver_does(tmp_path):
    with pdscope.Recorder(tmp_path / "mine.csv", scipy.sparse.csr_array(A), b, TRUTH) as recorder:
        result = pdscope.solve(A, b, truth=TRUTH, method="block", callback=lambda state: recorder.record(state.x))
    rows = np.genfromtxt(tmp_path / "mine.csv", delimiter=",", names=True)
    for name in set(rows.dtype.names) - {"seconds"}:
        np.testing.assert_allclose(rows[name], result.history[name][1:], rtol=1e-6, atol=1e-9)
    assert np.array_equal(np.load(tmp_path / "mine.x.npy"), result.x)

    np.savez(tmp_path / "p.npz", **PROBLEM)
    race = ["pdscope", "race", "p.npz", "--methods", "pda", "--overlay", "mine.csv", "--plot", "race.svg", "--json"]
    assert len(json.loads(subprocess.check_output(race, cwd=tmp_path))["runs"]) == 1
    assert ">mine<" in (tmp_path / "race.svg").read_text()


def test_a_window_has_the_problem_and_cleans_up():
    window = pdscope.show(scipy.sparse.csr_array(A), b, TRUTH)
    with window.curve("v1.2") as curve:
        folder = curve.path.parents[1]
        report = json.loads(subprocess.check_output(["pdscope", "solve", folder / "problem.npz", "--json"]))
        assert window.is_open and report["signal_error"] < 1e-7
        window.close()
        curve.record(TRUTH)  # the script may go on
    assert not folder.exists()


def test_it_says_why_there_is_no_window(monkeypatch):
    with pytest.raises(ValueError, match="b needs 30"):
        pdscope.show(A, b[1:])
    monkeypatch.setenv("PDSCOPE_PROGRAM", "false")
    with pytest.raises(RuntimeError, match="did not open"):
        pdscope.show(A, b)
    monkeypatch.setenv("PDSCOPE_PROGRAM", "no-such-program")
    with pytest.raises(FileNotFoundError, match="./run build"):
        pdscope.show(A, b)


def test_the_examples_of_the_manual():
    recovered, raced, replaced = ({} for _ in EXAMPLES)
    for example, names in zip(EXAMPLES, (recovered, raced, replaced), strict=True):
        exec(example, names)
    raced["window"].close()
    assert recovered["result"].signal_error < 1e-7
    assert np.linalg.norm(raced["x"] - raced["truth"]) < 1e-4 * np.linalg.norm(raced["truth"])
    assert 0.45 < replaced["model"].score(replaced["X"], replaced["y"]) < 0.52
