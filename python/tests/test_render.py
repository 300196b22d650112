import json
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

import softrender

SQUARE = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]], float)
FACES = np.array([[0, 1, 2], [0, 2, 3]])
HEAD_ON = dict(eye=(0, 0, 4), target=np.zeros(3), ortho_height=2, shading="unlit")


def test_a_file_gives_the_commands_pixels_passes_and_camera(binary, lantern, tmp_path):
    subprocess.run([binary, "render", lantern, "--size=48x32", "--ground", "--light=point=1,2,3", "-o", "a.png",
                    "--pass=depth=d.npy", "--pass=object=o.npy", "--camera-out=c.json"], cwd=tmp_path, check=True)
    out = softrender.render(lantern, size=(48, 32), ground=True, light={"point": (1, 2, 3)}, passes=["depth", "object"])
    assert out.color.dtype == np.uint8 and out.depth.dtype == np.float32 and out.warnings == []
    with Image.open(tmp_path / "a.png") as picture:
        assert np.array_equal(out.color, picture)
    assert np.array_equal(out.depth, np.load(tmp_path / "d.npy"))
    assert np.array_equal(out.passes["object"], np.load(tmp_path / "o.npy"))
    assert out.camera == json.loads((tmp_path / "c.json").read_text())
    out.color[:] = 0  # it is the caller's to change


def test_colours_and_textures_land_where_they_should():
    texture = np.array([[[255, 0, 0], [0, 255, 0]], [[0, 0, 255], [9, 9, 9]]], np.uint8)
    mesh = softrender.Mesh(SQUARE, FACES, uvs=[[0, 1], [1, 1], [1, 0], [0, 0]], texture=texture)
    assert np.array_equal(softrender.render(mesh, size=2, **HEAD_ON).color[..., :3], texture)
    for colors in ([0.2, 0.4, 1.0], np.tile([51, 102, 255, 255], (4, 1))):
        out = softrender.render(softrender.Mesh(SQUARE, FACES, colors=colors), size=2, **HEAD_ON)
        assert (out.color == [51, 102, 255, 255]).all()


def test_a_matrix_is_a_transform():
    lift = np.eye(4)
    lift[2, 3] = 1.5
    out = softrender.render(softrender.Mesh(SQUARE, FACES), size=2, transform=lift, passes="depth", **HEAD_ON)
    assert (out.depth == 2.5).all()


def test_a_loaded_model_outlives_its_file_and_serves_many_views(lantern, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(lantern, "copy.glb")
    model = softrender.load("copy.glb")
    (tmp_path / "copy.glb").unlink()
    pictures = softrender.render_all(model, size=16, turntable=3)
    assert len(pictures) == 3
    assert np.array_equal(pictures[2].color, softrender.render(lantern, size=16, turntable=3, frame=2).color)


def test_errors_have_the_commands_messages(binary, lantern):
    for words, options in (([lantern, "--fov=200"], {"fov": 200}), (["gone.obj"], {})):
        said = subprocess.run([binary, "render", *words], capture_output=True, text=True).stderr
        with pytest.raises(softrender.Error) as raised:
            softrender.render(words[0], **options)
        assert said.strip().endswith(": " + str(raised.value))


@pytest.mark.parametrize("call, kind, words", [
    (lambda: softrender.render(softrender.Mesh(SQUARE, [[0, 1, 4]])), softrender.Error, "out of range"),
    (lambda: softrender.render(softrender.Mesh(SQUARE, [[0, 1, 2, 3]])), softrender.Error, r"shape \[N 3\]"),
    (lambda: softrender.render(softrender.Mesh(SQUARE), turntable=2), softrender.Error, "2 pictures"),
    (lambda: softrender.render(softrender.Mesh(SQUARE), size=2).depth, AttributeError, "passes="),
    (lambda: softrender.Mesh(SQUARE, [[0, 1, -1]]), ValueError, "not negative"),
    (lambda: softrender.Mesh(SQUARE, colors=[255.0, 0, 0]), ValueError, "floats from 0 to 1"),
    (lambda: softrender.render([SQUARE]), TypeError, "not a ndarray"),
])
def test_mistakes_are_explained(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


def test_warnings_come_with_the_picture():
    out = softrender.render(softrender.Mesh(SQUARE, FACES), size=2, far=1, **HEAD_ON)
    assert len(out.warnings) == 1 and "--far is 1" in out.warnings[0]


@pytest.mark.parametrize("form", ["world_to_camera", "pose", "camera"])
def test_a_calibrated_camera_puts_points_where_opencv_does(form):
    K = np.array([[60, 0, 30.25], [0, 55, 25.5], [0, 0, 1]])
    sine, cosine = np.sin(0.3), np.cos(0.3)
    extrinsics = np.array([[cosine, 0, sine, 0.2], [0, -1, 0, 0.1], [sine, 0, -cosine, 4], [0, 0, 0, 1]])
    given = {
        "world_to_camera": dict(K=K, world_to_camera=extrinsics),
        "pose": dict(K=K, pose=np.linalg.inv(extrinsics) @ np.diag([1, -1, -1, 1])),
        "camera": dict(camera={"K": K, "world_to_camera_opencv": extrinsics}),
    }[form]
    out = softrender.render(softrender.Mesh(SQUARE, FACES), size=(64, 48), passes=["position", "mask"], **given)
    rows, columns = np.nonzero(out.mask)
    projected = (out.passes["position"][rows, columns] @ extrinsics[:3, :3].T + extrinsics[:3, 3]) @ K.T
    assert len(rows) > 500
    assert np.abs(projected[:, :2] / projected[:, 2:] - np.stack([columns, rows], -1)).max() < 0.01


def test_a_pictures_camera_repeats_it(lantern):
    first = softrender.render(lantern, size=(40, 30), azimuth=100)
    assert np.array_equal(softrender.render(lantern, camera=first.camera).color, first.color)
