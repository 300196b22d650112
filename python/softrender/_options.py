"""Keyword arguments as the options of a request."""

from __future__ import annotations

from typing import Any

# The keywords that describe a calibrated camera, and their keys in a camera file.
_CAMERA_KEYS = {
    "K": "K",
    "pose": "camera_to_world_opengl",
    "world_to_camera": "world_to_camera_opencv",
}


def options_of(keywords: dict[str, Any]) -> dict[str, Any]:
    """Leaves out what is None, and gathers a calibrated camera's keywords into the option `camera`."""
    options = {key: value for key, value in keywords.items() if value is not None}
    camera = {_CAMERA_KEYS[key]: options.pop(key) for key in _CAMERA_KEYS if key in options}
    if camera:
        if "camera" in options:
            raise TypeError("give either camera, or K and a pose")
        options["camera"] = camera
    if getattr(options.get("transform"), "shape", None) == (4, 4):
        numbers = (repr(float(number)) for row in options["transform"] for number in row)
        options["transform"] = "matrix " + ",".join(numbers)
    return options
