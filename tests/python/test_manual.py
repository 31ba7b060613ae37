"""The manual says what the program does."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
import write_flags

DOCS = Path(__file__).parents[2] / "docs"


def test_the_page_of_flags_is_up_to_date():
    assert write_flags.PAGE.read_text() == write_flags.page(), "run tests/python/write_flags.py"


def test_every_flag_that_the_manual_names_exists():
    known = set(re.findall(r"--[\w-]+", write_flags.PAGE.read_text()))
    for page in DOCS.glob("*.md"):
        if page.stem not in ("architecture", "cluster", "install", "library", "speed"):
            named = set(re.findall(r"(?<![\w-])--[a-z][\w-]*", page.read_text()))
            assert named <= known | {"--only"}, page.name


@pytest.mark.parametrize("guide", ["tutorial", "race", "signals", "tomography", "fit"])
def test_the_commands_of_a_guide_run(guide, tmp_path):
    shutil.copytree(DOCS / "example", tmp_path, dirs_exist_ok=True)
    script = "".join(re.findall(r"```sh\n(.*?)```", (DOCS / f"{guide}.md").read_text(), re.DOTALL))
    subprocess.run(["bash", "-ec", script], cwd=tmp_path, check=True)
    outputs = re.findall(r"(?:-o|--plot) (\S+)", script)
    assert outputs and all((tmp_path / name).stat().st_size > 0 for name in outputs)
