"""Turning calls into requests, and keeping a process to serve them."""

from __future__ import annotations

import os
import threading
import weakref
from collections.abc import Sequence
from typing import Any, Optional

from ._errors import Error
from ._framing import Body, Header, encode
from ._inputs import Inputs, Model, Source, describe, describe_load, listed
from ._options import options_of
from ._picture import Picture, picture_of
from ._process import Process, Reply, find_binary


class Renderer:
    """A softrender process of your own. The module's functions share one, which is enough for most programs.

    Threads may share a renderer, and take turns. After `fork` or pickling it starts a process of its own.
    """

    def __init__(self, binary: Optional[str] = None) -> None:
        self._binary = binary
        self._reset()
        _renderers.add(self)

    def _reset(self) -> None:
        self._turn = threading.Lock()
        self._process: Optional[Process] = None
        self._models: weakref.WeakSet[Model] = weakref.WeakSet()

    def __reduce__(self) -> tuple[type[Renderer], tuple[Optional[str]]]:
        return Renderer, (self._binary,)

    def __enter__(self) -> Renderer:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the process and frees its models. A later call starts another."""
        with self._turn:
            if self._process is not None:
                self._process.stop()

    def load(self, source: Source, **options: Any) -> Model:
        """Loads a file or a Mesh once, for many renders. The options are those of input, such as `root`."""
        model = Model(source, options_of(options))
        self._ask(None, [model])
        return model

    def render(self, inputs: Inputs, *, passes: Sequence[str] = (), **options: Any) -> Picture:
        """Draws a path, a Mesh, a Model or a list of them together.

        An option is any flag of `softrender render`, with _ for -. `K` with `pose` or `world_to_camera` gives a
        calibrated camera. `passes` names the data images to return, such as "depth".
        """
        return self._draw(inputs, passes, options, single=True)[0]

    def render_all(self, inputs: Inputs, *, passes: Sequence[str] = (), **options: Any) -> list[Picture]:
        """Is `render` for options that give several pictures, such as `turntable`, `view_set` or `cameras`."""
        return self._draw(inputs, passes, options, single=False)

    def _draw(self, inputs: Inputs, passes: Sequence[str], options: dict[str, Any], single: bool) -> list[Picture]:
        body, every = Body(), listed(inputs)
        header = {
            "do": "render", "inputs": [describe(one, body) for one in every], "timeout": options.pop("timeout", 0),
            "options": options_of(options), "folder": os.getcwd(),
            "passes": [passes] if isinstance(passes, str) else list(passes), "single": single,
        }
        *pictures, (end, _) = self._ask(encode(header, body), [one for one in every if isinstance(one, Model)])
        return [picture_of(reply["picture"], data, end["warnings"]) for reply, data in pictures]

    def _ask(self, request: Optional[bytes], models: list[Model]) -> list[Reply]:
        """Sends a request once the process holds the models. If the process has died, another gets one try."""
        with self._turn:
            try:
                return self._try(request, models)
            except ConnectionError:
                pass
            try:
                return self._try(request, models)
            except ConnectionError as cause:
                raise Error(f"the softrender process ended: {cause}") from cause

    def _try(self, request: Optional[bytes], models: list[Model]) -> list[Reply]:
        if self._process is None or not self._process.stop.alive:
            self._process = Process(self._binary or find_binary())
        process = self._process
        self._models.update(models)
        for name in process.models - {model._name for model in self._models}:
            process.models.remove(name)
            _checked(process.exchange(encode({"do": "release", "name": name}, Body())))
        for model in models:
            if model._name not in process.models:
                body = Body()
                end, _ = _checked(process.exchange(encode(describe_load(model, body), body)))[-1]
                model.warnings = end["warnings"]
                process.models.add(model._name)
        return _checked(process.exchange(request)) if request else []


def _checked(replies: list[Reply]) -> list[Reply]:
    end: Header = replies[-1][0]
    if "error" in end:
        raise Error(end["error"])
    return replies


_renderers: weakref.WeakSet[Renderer] = weakref.WeakSet()


def _after_fork() -> None:
    # Another thread of the parent may have held a lock, and that thread does not exist here.
    for renderer in _renderers:
        renderer._reset()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)

_shared = Renderer()
load = _shared.load
render = _shared.render
render_all = _shared.render_all
