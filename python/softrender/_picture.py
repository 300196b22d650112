"""What a render returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._framing import Header, array_in


@dataclass(frozen=True, eq=False)
class Picture:
    """One picture and its passes. The arrays are the caller's to keep and change."""

    color: NDArray[np.uint8]
    """sRGB with straight alpha, of shape (height, width, 4), with the top row first."""
    passes: dict[str, NDArray[Any]]
    """The passes that were asked for, by name, as `--pass` writes them to .npy files."""
    camera: dict[str, Any]
    """What `--camera-out` writes. Give it as `camera=` for the same view."""
    warnings: list[str]

    @property
    def depth(self) -> NDArray[np.float32]:
        """The distance along the view direction, of shape (height, width), and 0 on the background."""
        return self._asked_for("depth")

    @property
    def normal(self) -> NDArray[np.float32]:
        """World-space normals, of shape (height, width, 3)."""
        return self._asked_for("normal")

    @property
    def mask(self) -> NDArray[np.uint8]:
        """255 where a surface covers the pixel's centre, of shape (height, width)."""
        return self._asked_for("mask")

    def _asked_for(self, name: str) -> NDArray[Any]:
        if name not in self.passes:
            raise AttributeError(f"this picture has no {name}; ask for it with passes=[{name!r}]")
        return self.passes[name]


def picture_of(described: Header, body: bytearray, warnings: list[str]) -> Picture:
    passes = {name: array_in(body, array) for name, array in described["passes"].items()}
    return Picture(array_in(body, described["color"]), passes, described["camera"], list(warnings))
