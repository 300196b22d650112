import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def test_the_manuals_recipes_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for block in re.findall(r"^```python\n(.*?)^```", (ROOT / "docs/python.md").read_text(), re.M | re.S):
        exec(block, names)
    assert (names["overlay"] != 128).any()
    assert names["depth"][240, 320] == pytest.approx(4)
