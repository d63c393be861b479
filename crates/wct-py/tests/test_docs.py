"""The recipes of the manual and the docstrings run, and print what they claim to."""

import doctest
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import wct

ROOT = Path(__file__).parents[3]
PAGES = "".join(
    (ROOT / page).read_text("utf-8") for page in ("README.md", "docs/python.md", "docs/runners.md")
)
RECIPES = re.findall(r"^```python\n(.*?)^```", PAGES, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("recipe", RECIPES, ids=range(len(RECIPES)))
def test_recipes(recipe: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    exec(recipe, {})  # noqa: S102


@pytest.mark.parametrize("module", ["wct", wct.Backlog.__module__, wct.Executor.__module__])
def test_docstrings(module: str) -> None:
    failed, attempted = doctest.testmod(sys.modules[module])
    assert (failed, attempted > 0) == (0, True)


def test_nothing_optional_is_imported() -> None:
    script = """
import sys, wct
assert wct.solve([{"id": (1, 2), "duration": 2.5, "weight": 2}]).schedule[0].end == 2.5
assert not {"numpy", "pandas", "networkx", "pyarrow", "typing_extensions"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
