"""Draws meshes into NumPy arrays on the CPU, with the same pixels on every machine.

    out = softrender.render("chair.glb", size=256, passes=["depth"])
    out.color, out.depth, out.camera, out.warnings

The work is done by a `softrender serve` process, which is started on first use and ends with this one.
"""

from ._errors import Error
from ._inputs import Mesh, Model
from ._picture import Picture
from ._renderer import Renderer, load, render, render_all

__all__ = ["Error", "Mesh", "Model", "Picture", "Renderer", "load", "render", "render_all"]
