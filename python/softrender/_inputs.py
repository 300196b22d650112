"""What can be drawn: files, meshes in arrays, and models that stay loaded."""

from __future__ import annotations

import os
import uuid
from collections.abc import Sequence
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._framing import Body, Header


class Mesh:
    """Geometry in arrays, with y up. The arrays are copied.

    `vertices` has the shape (N, 3). `faces` (M, 3) and `lines` (M, 2) index it; with neither, it is a point cloud.
    `normals`, `colors` and `uvs` have a row for each vertex, and `colors` may also be one colour for all. Colours
    and the `texture`, of shape (height, width, 3 or 4), are sRGB: integers to 255, or floats to 1. The UV (0, 0) is
    the texture's top-left corner, as in glTF, so give 1 - v for those of an OBJ file or of trimesh.
    """

    def __init__(
        self,
        vertices: ArrayLike,
        faces: Optional[ArrayLike] = None,
        *,
        colors: Optional[ArrayLike] = None,
        uvs: Optional[ArrayLike] = None,
        texture: Optional[ArrayLike] = None,
        normals: Optional[ArrayLike] = None,
        lines: Optional[ArrayLike] = None,
        metallic: Optional[float] = None,
        roughness: Optional[float] = None,
        name: str = "",
    ) -> None:
        self._values = {"name": name, "metallic": metallic, "roughness": roughness}
        positions = np.array(vertices, np.float32)
        self._arrays: dict[str, NDArray[Any]] = {"positions": positions}
        for key, numbers in (("normals", normals), ("uvs", uvs)):
            if numbers is not None:
                self._arrays[key] = np.array(numbers, np.float32)
        for key, indices in (("triangles", faces), ("lines", lines)):
            if indices is not None:
                self._arrays[key] = _indices(indices)
        if colors is not None:
            rgba = _rgba(colors)
            self._arrays["colors"] = np.tile(rgba, (len(positions), 1)) if rgba.ndim == 1 else rgba
        if texture is not None:
            texels = np.asarray(texture)
            self._arrays["texture"] = _rgba(np.stack([texels] * 3, -1) if texels.ndim == 2 else texels)


def _indices(given: ArrayLike) -> NDArray[np.uint32]:
    indices = np.asarray(given)
    narrow = indices.astype(np.uint32)
    if not np.array_equal(narrow, indices):
        raise ValueError("a vertex index must be a whole number that is not negative")
    return narrow


def _rgba(given: ArrayLike) -> NDArray[np.uint8]:
    colors = np.asarray(given)
    if colors.shape[-1:] not in ((3,), (4,)):
        raise ValueError(f"colours have 3 or 4 channels, and these have the shape {colors.shape}")
    levels = np.rint(colors * 255) if colors.dtype.kind == "f" else colors
    if levels.size and not (levels.min() >= 0 and levels.max() <= 255):
        raise ValueError("colours are integers from 0 to 255, or floats from 0 to 1")
    rgba = np.full((*colors.shape[:-1], 4), 255, np.uint8)
    rgba[..., :colors.shape[-1]] = levels
    return rgba


Source = Union[str, "os.PathLike[str]", Mesh]


class Model:
    """A file or a mesh that stays loaded between renders, from `load`.

    It remembers where it came from, so any process that lacks it, such as a data loader's worker, loads it again.
    """

    def __init__(self, source: Source, options: dict[str, Any]) -> None:
        self.warnings: list[str] = []
        """What was repaired or left out in loading."""
        self._name = uuid.uuid4().hex
        self._source = source
        self._options = options
        self._folder = os.getcwd()


Input = Union[Source, Model]
Inputs = Union[Input, Sequence[Input]]


def listed(inputs: Inputs) -> list[Input]:
    return [inputs] if isinstance(inputs, (str, os.PathLike, Mesh, Model)) else list(inputs)


def describe(given: Input, body: Body) -> Header:
    """Returns an input as a request's header holds it, and adds its arrays to the body."""
    if isinstance(given, Model):
        return {"model": given._name}
    if isinstance(given, Mesh):
        return {"mesh": {**given._values, **{key: body.add(array) for key, array in given._arrays.items()}}}
    if isinstance(given, (str, os.PathLike)):
        return {"file": os.fsdecode(given)}
    raise TypeError(f"an input is a path, a Mesh or a Model, not a {type(given).__name__}")


def describe_load(model: Model, body: Body) -> Header:
    """Returns the request that loads a model."""
    return {
        "do": "load", "name": model._name, "inputs": [describe(model._source, body)],
        "options": model._options, "folder": model._folder,
    }
