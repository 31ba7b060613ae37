"""Writes docs/flags.md from the help of each command, which comes from the declared parameters."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "flags.md"
HEAD = """# Flags

This page is written from the commands' own `--help`.
A flag that several commands share stands once, and each group names the commands that take most of it.
`pdscope SUBCOMMAND --help` says what that command writes with `-o` and `--plot`.
"""


def help_of(*command: str) -> str:
    return subprocess.check_output(["pdscope", *command, "--help"], text=True)


def flags_of(command: str) -> Iterator[tuple[str, str, str]]:
    """The heading, the spelling and the meaning of each."""
    for heading, body in re.findall(r"^(\w.*):\n((?:  .*\n)+)", help_of(command), re.MULTILINE):
        for spelling, meaning in re.findall(r"^  (-\S+(?: \S+)?(?: REQUIRED)?)(.*(?:\n {8}.*)*)", body, re.MULTILINE):
            yield heading, spelling.removesuffix(" REQUIRED"), " ".join(meaning.split())


def page() -> str:
    commands = re.findall(r"^  (\w+) ", help_of().split("Subcommands:")[1], re.MULTILINE)
    commands.sort(key=lambda command: command != "solve")
    seen: set[tuple[str, str]] = set()
    sections: dict[str, dict[str, str]] = {}
    users: dict[str, dict[str, None]] = {}
    for command in commands:
        for heading, spelling, meaning in flags_of(command):
            heading = f"Options of {command}" if heading == "Options" else heading
            users.setdefault(heading, {})[command] = None
            if spelling != "-h,--help" and (spelling, meaning) not in seen:
                seen.add((spelling, meaning))
                sections.setdefault(heading, {}).setdefault(spelling, meaning)
    text = HEAD
    for heading, flags in sections.items():
        text += f"\n## {heading}\n\n"
        if not heading.startswith("Options of"):
            text += f"For {', '.join(f'`{command}`' for command in users[heading])}.\n\n"
        text += "".join(f"- `{spelling}`: {meaning}\n" for spelling, meaning in flags.items())
    return text


if __name__ == "__main__":
    PAGE.write_text(page())
