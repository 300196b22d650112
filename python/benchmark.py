"""Times colour and depth at 256x256 for 6,000 triangles whose vertices change on every call.

usage: python3 python/benchmark.py [CALLS]     on Linux, with softrender on the PATH or in SOFTRENDER_BINARY
"""

import os
import sys
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import softrender

ROUND, ACROSS = 100, 30


def torus(ripple: float) -> NDArray[np.float64]:
    u, v = np.meshgrid(np.arange(ROUND) * 2 * np.pi / ROUND, np.arange(ACROSS) * 2 * np.pi / ACROSS, indexing="ij")
    tube = 0.35 + 0.05 * np.sin(5 * u + ripple)
    radius = 1 + tube * np.cos(v)
    return np.reshape(np.stack([radius * np.cos(u), tube * np.sin(v), radius * np.sin(u)], -1), (-1, 3))


def faces() -> NDArray[np.int64]:
    here = np.arange(ROUND * ACROSS).reshape(ROUND, ACROSS)
    ahead, up, across = np.roll(here, -1, 0), np.roll(here, -1, 1), np.roll(here, (-1, -1), (0, 1))
    return np.reshape(np.stack([here, up, across, here, across, ahead], -1), (-1, 3))


def resident_mib(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def main(calls: int) -> None:
    renderer, triangles, step = softrender.Renderer(), faces(), max(calls // 5, 1)
    shapes = [torus(turn / 10) for turn in range(63)]  # made beforehand, so that NumPy's sines are not timed
    start = time.perf_counter()
    for call in range(1, calls + 1):
        renderer.render(softrender.Mesh(shapes[call % len(shapes)], triangles), size=256, passes=["depth"])
        if call % step == 0:
            assert renderer._process is not None
            python, child = resident_mib(os.getpid()), resident_mib(renderer._process._child.pid)
            rate, start = step / (time.perf_counter() - start), time.perf_counter()
            print(f"{call:6} calls  {rate:5.0f} a second  Python {python:.0f} MiB  softrender {child:.0f} MiB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
