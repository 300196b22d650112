import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session", autouse=True)
def binary(tmp_path_factory):
    """Builds the command, unless SOFTRENDER_BINARY names one."""
    if not os.environ.get("SOFTRENDER_BINARY"):
        path = tmp_path_factory.mktemp("bin") / "softrender"
        subprocess.run(["go", "build", "-o", path, "./cmd/softrender"], cwd=ROOT, check=True)
        os.environ["SOFTRENDER_BINARY"] = str(path)
    return os.environ["SOFTRENDER_BINARY"]


@pytest.fixture
def lantern():
    return ROOT / "testdata/samples/lantern.glb"
