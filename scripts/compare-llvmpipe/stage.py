"""What both renderers draw: one mesh within the unit sphere, seen from a fixed place."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Floats = NDArray[np.float32]
Indices = NDArray[np.uint32]

# The camera looks at the origin from +z, raised by PITCH degrees. FOV is vertical.
DISTANCE, PITCH, FOV, NEAR, FAR = 2.4, 20.0, 40.0, 0.5, 5.0
CAMERA_FLAGS = [
    f"--eye=0,{DISTANCE * math.sin(math.radians(PITCH))},{DISTANCE * math.cos(math.radians(PITCH))}",
    "--target=0,0,0", "--up=0,1,0", f"--fov={FOV}", f"--near={NEAR}", f"--far={FAR}",
]


@dataclass
class Stage:
    # Each row of vertices is a position, a normal and texture coordinates.
    vertices: Floats
    triangles: Indices
    texture: Image.Image | None


def rotation(degrees: float) -> Floats:
    """Takes the mesh's directions to view space, once it has turned about y as in `softrender bench`."""
    yaw, pitch = math.radians(degrees), math.radians(PITCH)
    turn = [[math.cos(yaw), 0, math.sin(yaw)], [0, 1, 0], [-math.sin(yaw), 0, math.cos(yaw)]]
    tilt = [[1, 0, 0], [0, math.cos(pitch), -math.sin(pitch)], [0, math.sin(pitch), math.cos(pitch)]]
    return np.array(np.array(tilt) @ np.array(turn), np.float32)


def read_obj(path: Path) -> tuple[Floats, Indices]:
    """Reads polygons as fans, with one vertex for each distinct corner. Missing normals are made smooth."""
    widths = {"v": 3, "vt": 2, "vn": 3}
    # Element 0 stands for a missing value, and lets the file's numbers, which start at 1, serve as indices.
    tables = {keyword: [[0.0] * width] for keyword, width in widths.items()}
    numbers: dict[tuple[int, ...], int] = {}
    triangles: list[tuple[int, int, int]] = []

    def vertex(corner: str) -> int:
        indices = [int(text or 0) for text in (corner + "//").split("/")[:3]]
        for index, table in zip(indices, tables.values()):
            if abs(index) >= len(table):
                raise ValueError(f"{path}: the corner {corner!r} names something that is not there")
        key = tuple(index % len(table) for index, table in zip(indices, tables.values()))
        return numbers.setdefault(key, len(numbers))

    with path.open(errors="replace") as file:
        for line in file:
            keyword, *words = line.partition("#")[0].split() or [""]
            if keyword in tables:
                tables[keyword].append([float(word) for word in (words + ["0"] * 3)[:widths[keyword]]])
            elif keyword == "f":
                polygon = [vertex(word) for word in words]
                triangles += [(polygon[0], b, c) for b, c in zip(polygon[1:], polygon[2:])]
    if not triangles:
        raise ValueError(f"{path} has no faces, or is not an OBJ file")

    keys, faces = np.array(list(numbers)), np.array(triangles, np.uint32)
    positions, uvs, normals = (np.array(table)[keys[:, i]] for i, table in enumerate(tables.values()))
    positions -= (positions.min(axis=0) + positions.max(axis=0)) / 2
    positions /= np.linalg.norm(positions, axis=1).max() or 1
    areas = np.cross(positions[faces[:, 1]] - positions[faces[:, 0]], positions[faces[:, 2]] - positions[faces[:, 0]])
    smooth = np.zeros((len(tables["v"]), 3))
    np.add.at(smooth, keys[faces, 0], areas[:, np.newaxis])
    normals = np.where(keys[:, 2:] > 0, normals, smooth[keys[:, 0]])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True).clip(min=1e-30)
    return np.hstack([positions, normals, uvs]).astype(np.float32), faces


def write_obj(stage: Stage, path: Path) -> None:
    with path.open("w") as file:
        if stage.texture is not None:
            stage.texture.save(path.with_name("texture.png"))
            path.with_name("texture.mtl").write_text("newmtl texture\nKd 1 1 1\nmap_Kd texture.png\n")
            file.write("mtllib texture.mtl\nusemtl texture\n")
        np.savetxt(file, stage.vertices, "v %.9g %.9g %.9g\nvn %.9g %.9g %.9g\nvt %.9g %.9g")
        np.savetxt(file, (stage.triangles + 1).repeat(3, axis=1), "f" + " %d/%d/%d" * 3)
