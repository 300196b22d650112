import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import softrender

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks at processes through /proc")


def view(model, azimuth):
    return softrender.render(model, size=24, azimuth=azimuth).color


def child_of(renderer):
    return renderer._process._child.pid


def has_ended(pid):
    for _ in range(500):
        try:
            if Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z":
                return True
        except OSError:
            return True
        time.sleep(0.02)
    return False


def test_threads_get_their_own_pictures(lantern):
    model = softrender.load(lantern)
    with ThreadPoolExecutor(4) as threads:
        got = list(threads.map(view, [model] * 12, range(0, 360, 30)))
    assert np.array_equal(got, [view(model, azimuth) for azimuth in range(0, 360, 30)])


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_draw_while_the_parent_does(lantern, method):
    model, done = softrender.load(lantern), threading.Event()
    want = [view(model, azimuth) for azimuth in range(6)]

    def keep_drawing():
        while not done.is_set():
            assert np.array_equal(view(model, 0), want[0])

    with ThreadPoolExecutor(1) as thread:
        drawing = thread.submit(keep_drawing)
        try:
            with multiprocessing.get_context(method).Pool(2) as workers:
                got = workers.starmap_async(view, [(model, azimuth) for azimuth in range(6)]).get(120)
        finally:
            done.set()
        drawing.result()
    assert np.array_equal(got, want)


def test_a_dead_child_is_replaced_with_its_models(lantern):
    with softrender.Renderer() as renderer:
        model = renderer.load(lantern)
        before = renderer.render(model, size=16).color
        os.kill(child_of(renderer), signal.SIGKILL)
        assert np.array_equal(renderer.render(model, size=16).color, before)
        pid = child_of(renderer)
    assert not Path(f"/proc/{pid}").exists()


def test_a_child_that_keeps_dying_is_an_error(lantern):
    with pytest.raises(softrender.Error, match="process ended.*status 1"):
        softrender.Renderer("false").render(lantern)


def test_an_interrupt_leaves_the_renderer_usable(lantern):
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in a shell's background starts with it ignored
    with softrender.Renderer() as renderer:
        want = renderer.render(lantern, size=8).color
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            renderer.render_all(lantern, size=64, turntable=50000, shadows=True)
        assert np.array_equal(renderer.render(lantern, size=8).color, want)


def test_a_forgotten_model_is_released(lantern):
    with softrender.Renderer() as renderer:
        kept = renderer.load(lantern)
        renderer.load(lantern)
        renderer.render(kept, size=1)
        assert renderer._process.models == {kept._name}


def test_a_killed_parent_leaves_no_child_though_a_fork_of_it_lives(lantern):
    script = f"""
import os, sys, softrender
renderer = softrender.Renderer()
model = renderer.load({str(lantern)!r})
if os.fork() == 0:
    sys.stdin.read()
    os._exit(0)
print(renderer._process._child.pid, flush=True)
renderer.render_all(model, size=64, turntable=5000, shadows=True)
"""
    package = Path(softrender.__file__).parents[1]
    with subprocess.Popen([sys.executable, "-c", script], cwd=package,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        parent.kill()
        assert has_ended(pid)
