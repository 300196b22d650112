"""Times a frame of softrender beside one of Mesa's llvmpipe, and checks that the two draw the same picture.

Both get the same triangles, camera, Lambert shader, samples and cores. Loading, compiling shaders, reading back and
encoding are not timed. Needs numpy, Pillow and OSMesa; on Debian: apt install python3-numpy python3-pil libosmesa6.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from mesa import Context, Framebuffer, MesaError
from stage import CAMERA_FLAGS, Stage, read_obj, write_obj

SAMPLE = Path(__file__).resolve().parents[2] / "testdata"

# Two right renderers differ a little in their choice of mip level, and by a sample here and there along edges.
TOLERATED_LEVELS = 8
TOLERATED_SHARE = 0.01


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 scripts/compare-llvmpipe", description=__doc__)
    parser.add_argument("mesh", nargs="?", type=Path, default=SAMPLE / "scene.obj",
                        help="an OBJ file, whose materials are ignored (default: the project's sample)")
    parser.add_argument("--texture", type=Path, help="an image to put on the whole mesh, such as testdata/terrazzo.png")
    parser.add_argument("--size", type=int, nargs=2, default=[1920, 1080], metavar=("W", "H"))
    parser.add_argument("--frames", type=int, default=9, help="frames in a round (default: 9)")
    parser.add_argument("--rounds", type=int, default=5, help="turns that each program takes (default: 5)")
    parser.add_argument("--softrender", default=os.environ.get("SOFTRENDER", "softrender"),
                        help="the binary (default: $SOFTRENDER, or the one on the PATH)")
    arguments = parser.parse_args()
    if min(arguments.frames, arguments.rounds, *arguments.size) < 1:
        parser.error("--size, --frames and --rounds must be positive")
    return arguments


def time_softrender(arguments: argparse.Namespace, mesh: Path, samples: int, picture: Path) -> float:
    width, height = arguments.size
    command = [
        arguments.softrender, "bench", str(mesh), "--json", f"--frames={arguments.frames}", f"--size={width}x{height}",
        f"--aa={samples}", "--shading=lambert", "--color=white", "--background=black", *CAMERA_FLAGS,
        f"--output={picture}",
    ]
    return float(json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["frame_ms"])


def differing_share(first: Path, second: Path) -> float:
    """The share of the mesh's pixels in which two pictures disagree."""
    with Image.open(first) as one, Image.open(second) as other:
        a, b = (np.asarray(picture.convert("RGB"), np.int16) for picture in (one, other))
    covered = np.count_nonzero(np.maximum(a, b).max(axis=2))
    return np.count_nonzero(np.abs(a - b).max(axis=2) > TOLERATED_LEVELS) / max(covered, 1)


def compare(arguments: argparse.Namespace, context: Context, mesh: Path, samples: int) -> bool:
    """Prints one row of the table, and returns whether the pictures agree."""
    width, height = arguments.size
    ours, theirs = (mesh.with_name(f"{name}-{samples}.png") for name in ("softrender", "llvmpipe"))
    # llvmpipe is timed at its fastest, with sRGB encoded in the shader. That averages samples after encoding, so the
    # picture comes from an sRGB framebuffer, which averages light as softrender does.
    fastest = Framebuffer(context, width, height, samples, is_srgb=False)
    fastest.draw(0)  # compiles the shaders
    our_times, their_times = [], []
    for _ in range(arguments.rounds):
        their_times.append(statistics.median(fastest.draw(degrees) for degrees in range(arguments.frames)))
        our_times.append(time_softrender(arguments, mesh, samples, ours))
    faithful = Framebuffer(context, width, height, samples, is_srgb=True)
    faithful.draw(arguments.frames - 1)
    faithful.picture().save(theirs)

    their_time, our_time, share = min(their_times), min(our_times), differing_share(ours, theirs)
    print(f"{samples:7} {their_time:12.1f} {our_time:14.1f} {their_time / our_time:6.1f} {share:17.2%}", flush=True)
    return share <= TOLERATED_SHARE


def main() -> int:
    arguments = parse_arguments()
    texture = Image.open(arguments.texture).convert("RGB") if arguments.texture else None
    stage = Stage(*read_obj(arguments.mesh), texture)
    context = Context(stage)
    mesh = Path(tempfile.mkdtemp(prefix="compare-llvmpipe-")) / "mesh.obj"
    write_obj(stage, mesh)
    print(f"{context.renderer()}, {len(stage.triangles)} triangles, {os.cpu_count()} cores")
    print("samples  llvmpipe ms  softrender ms  ratio  pixels differing")
    agreements = [compare(arguments, context, mesh, samples) for samples in (1, 4)]  # llvmpipe has no other counts
    print(f"Each time is the median frame of the best round. The pictures are in {mesh.parent}.")
    if not all(agreements):
        print("The pictures differ, so the times may not be comparable.", file=sys.stderr)
    return 0 if all(agreements) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, ValueError, MesaError, subprocess.CalledProcessError) as error:
        print(f"compare-llvmpipe: {error}", file=sys.stderr)
        sys.exit(2)
