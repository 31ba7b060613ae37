"""One call of the compiled module: its keywords, its threads, its errors and its warnings."""

import difflib
import functools
import numbers
import re
import textwrap
import threading
import warnings
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from . import _core
from ._results import SOLVED, PdscopeWarning, Result, State

Function = TypeVar("Function", bound=Callable[..., Any])
Outcome = TypeVar("Outcome")


class Keyword(NamedTuple):
    name: str
    type: str
    help: str
    default: Any
    choices: list[str]


@functools.cache
def keywords_of(command: str) -> dict[str, Keyword]:
    """As the library declares them. The package records a history unless it is told not to."""
    declared = (Keyword(*parts) for parts in _core.keywords_of(getattr(_core.Command, command)))
    return {each.name: each._replace(default=True) if each.name == "history" else each for each in declared}


def documented(function: Function) -> Function:
    """Adds the keywords of the command with this name to its docstring."""
    lines = [textwrap.dedent("    " + (function.__doc__ or "")).strip(), "", "Other Parameters", "----------------"]
    for name, kind, explanation, default, choices in keywords_of(function.__name__).values():
        values = " | ".join(map(repr, choices)) or {"switch": "bool", "count": "int", "number": "float"}.get(
            kind, "str"
        )
        heading = f"{name} : {values}" + ("" if default in (None, "") else f", default {default!r}")
        lines += [
            *textwrap.wrap(heading, 100, subsequent_indent=" " * 8),
            textwrap.indent(textwrap.fill(explanation, 96), "    "),
        ]
    function.__doc__ = "\n".join(lines)
    return function


def checked_keywords(command: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """With Python's own numbers for NumPy's. The library checks the values."""
    known = keywords_of(command)
    plain: dict[str, Any] = {"history": True} if "history" in known else {}
    for name, value in given.items():
        if name not in known:
            near = ["lam"] if name.startswith("lambda") else difflib.get_close_matches(name, known, 1)
            raise ValueError(f"{command}() has no keyword {name}" + (f"; did you mean {near[0]}?" if near else ""))
        if isinstance(value, np.generic | np.ndarray) and np.ndim(value) == 0:
            value = value.item()
        if isinstance(value, int) and abs(value) >= 2**63:
            value = float(value)
        if not (value is None or isinstance(value, int | float | str)):
            raise ValueError(f"{name} must be a single number or text, not a {type(value).__name__}")
        plain[name] = value
    return plain


def call(work: Callable[[bool], Outcome], threads: int | None, names: Mapping[str, str]) -> Outcome:
    """`work` is told whether this is the main thread. `names` gives the user's word for each input in an error."""
    if threads is not None:
        if not isinstance(threads, numbers.Integral) or not 0 <= threads < 2**31:
            raise ValueError(f"threads must be a whole number from 0 up, not {threads!r}")
        _core.limit_threads(int(threads))
    try:
        return work(threading.current_thread() is threading.main_thread())
    except ValueError as fault:
        # An error from the user's own callback has frames below the module's, and passes as it is.
        if _depth_of(fault) > 2:
            raise
        message = str(fault).removeprefix("the inputs: ")
        raise ValueError(re.sub(r"\w+", lambda word: names.get(word[0], word[0]), message)) from None
    finally:
        if threads is not None:
            _core.limit_threads(0)


def _depth_of(fault: BaseException) -> int:
    depth, frame = 0, fault.__traceback__
    while frame is not None:
        depth, frame = depth + 1, frame.tb_next
    return depth


def run(
    command: str,
    inputs: dict[str, Any],
    keywords: Mapping[str, Any],
    callback: Callable[[State], Any] | None = None,
    threads: int | None = None,
    names: Mapping[str, str] | None = None,
) -> Result:
    """Gives no warning, so that each caller can give its own."""
    observe = None
    if callback is not None:
        if not callable(callback):
            raise ValueError("callback must be a function of one argument")

        def observe(x: Any, measures: dict[str, float]) -> bool:
            reply = callback(State(np.asarray(x), measures))
            return reply is None or bool(reply)

    kind, plain = getattr(_core.Command, command), checked_keywords(command, keywords)
    return Result(*call(lambda is_main: _core.run(kind, inputs, plain, observe, is_main), threads, names or {}))


def with_warnings(result: Result) -> Result:
    """Warns of each warning among the notes and of a run that did not end well, at the caller's line."""
    messages = [note[len("warning:") :].strip() for note in result.notes if note.lower().startswith("warning:")]
    if result.status not in (*SOLVED, "cancelled"):
        messages.append(f"The run ended with the status {result.status}. {result.advice or ''}".strip())
    elif result.advice and result.status != "cancelled":
        messages.append(result.advice)
    for message in messages:
        warnings.warn(message, PdscopeWarning, stacklevel=3)
    return result
