"""Writes app/python/pdscope/_keywords.py from the parameters that the library declares.

After a change of those: tests/python/run build python3 tests/python/write_keywords.py
"""

from pathlib import Path

from pdscope._calls import keywords_of
from pdscope._commands import MEMBERS

TARGET = Path(__file__).resolve().parents[2] / "app" / "python" / "pdscope" / "_keywords.py"
HEAD = '''"""The types of the commands' keywords, written by tests/python/write_keywords.py."""

from typing import Any, Literal, TypedDict
'''
TYPES = {"switch": "bool", "count": "int", "number": "float", "text": "str"}


def lines_of(name: str, kind: str, choices: list[str]) -> list[str]:
    if kind != "choice":
        return [f"    {name}: {TYPES[kind]}"]
    return [f"    {name}: Literal[", *(f'        "{choice}",' for choice in choices), "    ]"]


def source() -> str:
    lines = []
    for command in "solve", "race", "recover", "fit", "rpca", "generate":
        lines += ["", "", f"class {command.capitalize()}Keywords(TypedDict, total=False):"]
        for keyword in keywords_of(command).values():
            if keyword.name != "methods":  # race() takes a list there too
                lines += lines_of(keyword.name, keyword.type, keyword.choices)
        if command in ("solve", "race"):
            lines += [f"    {member}: Any" for member in sorted(MEMBERS)]
    return HEAD + "\n".join(lines) + "\n"


if __name__ == "__main__":
    TARGET.write_text(source())
