"""What the commands return."""

from collections.abc import Iterator
from html import escape
from typing import Any

import numpy as np

from ._inputs import Array

SOLVED = ("optimal", "least_squares", "early_stop")


class PdscopeWarning(UserWarning):
    """A run did not end as it should, or an argument had no effect."""


def _text_of(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"array of shape {value.shape}"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _is_known(value: Any) -> bool:
    return value is not None and not (isinstance(value, float) and value != value)


def _html_table(rows: list[list[str]], heading: str) -> str:
    cell = '<td style="text-align: left">{}</td>'
    lines = "".join(f"<tr>{''.join(cell.format(escape(text)) for text in row)}</tr>" for row in rows)
    return f"<p><b>{escape(heading)}</b></p><table>{lines}</table>"


def _text_table(rows: list[list[str]], heading: str) -> str:
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    lines = ("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join([heading, *lines])


def unpacked(arrays: dict[str, Any]) -> dict[str, Any]:
    """The module's arrays as NumPy's, with a single number as a float."""
    return {name: value if isinstance(value, str) else np.asarray(value)[()] for name, value in arrays.items()}


class State:
    """Where a run stands after an epoch: `epoch`, `x`, and each column of the history, such as `signal_error`."""

    epoch: int
    x: Array

    def __init__(self, x: Array, measures: dict[str, float]) -> None:
        vars(self).update(measures, x=x, epoch=int(measures["epoch"]))

    def __getattr__(self, name: str) -> float:
        raise AttributeError(f"a state has no {name!r}; it has {', '.join(vars(self))}")

    def __repr__(self) -> str:
        return f"State(epoch={self.epoch}, objective={self.objective:.6g})"


class Result:
    """The end of one run.

    Its attributes are the keys of the command's report, such as `status`, `epochs` and `objective`, and the arrays
    of its answer, such as `x` and `y`. λ is `lam`. `history` maps the name of each measure to an array with an entry
    for each epoch. `notes` lists each choice that was made for you.
    """

    status: str
    epochs: int
    passes: float
    seconds: float
    advice: str | None
    x: Array
    history: dict[str, Array]
    notes: list[str]

    def __init__(
        self, report: dict[str, Any], arrays: dict[str, Any], columns: list[str], history: Any, notes: list[str]
    ) -> None:
        if "lambda" in report:
            report["lam"] = report.pop("lambda")
        if _is_known(report["nonzeros"]):
            report["nonzeros"] = int(report["nonzeros"])
        vars(self).update(report | unpacked(arrays))
        if "names" in arrays:
            vars(self)["names"] = arrays["names"].splitlines()
        self.history = dict(zip(columns, np.asarray(history).T, strict=True))
        self.notes = notes

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"this result has no {name!r}; it has {', '.join(sorted(vars(self)))}")

    def _heading(self) -> str:
        ending = self.status.replace("_", " ").capitalize()
        return f"{ending} after {self.epochs:,} epoch{'' if self.epochs == 1 else 's'}, in {self.seconds:.3g} s"

    def _rows(self) -> list[list[str]]:
        first = "model", "prior", "lam", "delta", "alpha", "method", "algorithm", "objective", "signal_error"
        then = "nonzeros", "residual", "cv_error", "passes", "advice"
        own = vars(self)
        shown = [*first, *then, *(name for name, value in own.items() if isinstance(value, np.ndarray))]
        rows = [[name, _text_of(own[name])] for name in shown if _is_known(own.get(name))]
        return rows + [["note", note] for note in self.notes]

    def __repr__(self) -> str:
        return _text_table(self._rows(), self._heading())

    def _repr_html_(self) -> str:
        return _html_table(self._rows(), self._heading())


class Race:
    """The results of several methods on one problem. `race["pda"]` is the result of that method.

    `runs` lists them with the solved ones first, by their passes. `skipped` says why any other method did not run.
    """

    def __init__(self, runs: list[Result], skipped: dict[str, str]) -> None:
        self.runs = runs
        self.skipped = skipped

    def __getitem__(self, method: str) -> Result:
        for run in self.runs:
            if run.method == method:
                return run
        raise KeyError(self.skipped.get(method, f"{method} did not take part"))

    def __iter__(self) -> Iterator[Result]:
        return iter(self.runs)

    def __len__(self) -> int:
        return len(self.runs)

    def _rows(self) -> list[list[str]]:
        rows = [["method", "passes", "epochs", "seconds", "signal_error", "status"]]
        for run in self.runs:
            error = f"{run.signal_error:.2g}" if _is_known(run.signal_error) else ""
            rows.append([run.method, f"{run.passes:,.0f}", f"{run.epochs:,}", f"{run.seconds:.3g}", error, run.status])
        return rows + [[method, "", "", "", "", f"skipped: {reason}"] for method, reason in self.skipped.items()]

    def __repr__(self) -> str:
        return _text_table(self._rows(), "Standings")

    def _repr_html_(self) -> str:
        return _html_table(self._rows(), "Standings")
