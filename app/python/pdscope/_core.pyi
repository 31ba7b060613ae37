from collections.abc import Callable
from typing import Any

class Command:
    solve: Command
    recover: Command
    fit: Command
    rpca: Command
    generate: Command
    race: Command

# The report, the arrays, the names of the history's columns, that history, and the notes.
_Answer = tuple[dict[str, Any], dict[str, Any], list[str], Any, list[str]]
version: str

def run(
    command: Command,
    inputs: dict[str, Any],
    keywords: dict[str, Any],
    callback: Callable[[Any, dict[str, float]], bool] | None,
    is_main_thread: bool,
) -> _Answer: ...
def race(
    inputs: dict[str, Any], keywords: dict[str, Any], is_main_thread: bool
) -> tuple[list[_Answer], dict[str, str]]: ...
def generate(kind: str, keywords: dict[str, Any], is_main_thread: bool) -> dict[str, Any]: ...
def keywords_of(command: Command) -> list[tuple[str, str, str, Any, list[str]]]: ...
def limit_threads(threads: int) -> None: ...
