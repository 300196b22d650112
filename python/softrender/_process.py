"""One `softrender serve` process."""

from __future__ import annotations

import contextlib
import io
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import weakref
from pathlib import Path
from typing import IO, cast

from . import _framing
from ._errors import Error
from ._framing import Header

Reply = tuple[Header, bytearray]


def find_binary() -> str:
    """Returns the program that SOFTRENDER_BINARY names, or else the wheel's own, or else one on the PATH."""
    own = Path(__file__).with_name("bin") / ("softrender.exe" if os.name == "nt" else "softrender")
    found = os.environ.get("SOFTRENDER_BINARY") or (str(own) if own.exists() else shutil.which("softrender"))
    if not found:
        raise Error("there is no softrender program in this package or on the PATH; name one in SOFTRENDER_BINARY")
    return found


class Process:
    """A child that serves one request at a time. It ends when its input closes, and so when this process does."""

    def __init__(self, binary: str) -> None:
        self.models: set[str] = set()
        """The names of the models that it holds."""
        # A fork between making the pipes and listing them would leave them open in the new process for ever.
        with _starting:
            self._complaints = tempfile.TemporaryFile()
            try:
                # Its own session keeps a Ctrl-C at a prompt from ending it. Unbuffered pipes have nothing
                # that a forked copy could flush.
                self._child = subprocess.Popen(
                    [binary, "serve", "--stop-at-eof"], bufsize=0, start_new_session=True,
                    stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._complaints,
                )
            except OSError as cause:
                self._complaints.close()
                raise Error(f"{binary} cannot be started: {cause.strerror}") from cause
            self.stop = weakref.finalize(self, _stop, self._child, self._complaints)
            _running.add(self)
        _widen_pipes(self._child)

    def exchange(self, request: bytes) -> list[Reply]:
        """Sends a request and returns its replies. After an exception the process has been stopped."""
        try:
            _framing.send(cast(io.RawIOBase, self._child.stdin), request)
            replies: list[Reply] = []
            while not replies or "picture" in replies[-1][0]:
                replies.append(_framing.receive(cast(io.RawIOBase, self._child.stdout)))
            return replies
        except BaseException as cause:
            # After a KeyboardInterrupt, too, nobody knows how much of a message is still in the pipes.
            self._complaints.seek(0)
            said = self._complaints.read(500).decode(errors="replace").strip()
            self.stop()
            if isinstance(cause, OSError) and not isinstance(cause, TimeoutError):
                raise ConnectionError(f"{said or cause} (status {self._child.returncode})") from cause
            raise

    def disown(self) -> None:
        """Lets go, in a forked process, of a child that belongs to the parent."""
        if self.stop.detach():
            self._child.returncode = 0  # so that Popen neither waits for it nor warns
            _close(self._child, self._complaints)


def _widen_pipes(child: subprocess.Popen[bytes]) -> None:
    """Lets a whole picture pass in one write, where the system allows it. Each refill is a switch of process."""
    if sys.platform == "linux":
        import fcntl

        set_pipe_size = 1031  # fcntl.F_SETPIPE_SZ, which Python names from 3.10 on
        for pipe in filter(None, (child.stdin, child.stdout)):
            with contextlib.suppress(OSError):
                fcntl.fcntl(pipe, set_pipe_size, 1 << 20)


def _stop(child: subprocess.Popen[bytes], complaints: IO[bytes]) -> None:
    # Closing its input lets it remove any unfinished files, which killing it would not.
    _close(child, complaints)
    try:
        child.wait(5)
    except subprocess.TimeoutExpired:
        child.kill()
        child.wait()


def _close(child: subprocess.Popen[bytes], complaints: IO[bytes]) -> None:
    for file in (child.stdin, child.stdout, complaints):
        if file is not None:
            file.close()


_starting = threading.Lock()
_running: weakref.WeakSet[Process] = weakref.WeakSet()


def _after_fork() -> None:
    _starting.release()
    for process in list(_running):
        process.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_after_fork)
