"""Sparse recovery with the solvers of pdscope.

solve, recover, fit, predict, rpca, race and generate do what the commands of those names do, on arrays in memory.
show opens the window on a problem, and a Recorder puts your own algorithm into its race.
pdscope.sklearn and pdscope.spgl1 stand in for parts of scikit-learn and of SPGL1.
"""

from . import _core
from ._commands import fit, generate, race, recover, rpca, solve
from ._prediction import predict
from ._recorder import Recorder
from ._results import PdscopeWarning, Race, Result, State
from ._window import Window, show

__version__: str = _core.version
__all__ = [
    "PdscopeWarning",
    "Race",
    "Recorder",
    "Result",
    "State",
    "Window",
    "fit",
    "generate",
    "predict",
    "race",
    "recover",
    "rpca",
    "show",
    "solve",
]
