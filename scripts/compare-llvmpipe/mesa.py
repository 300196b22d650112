"""Draws a stage with OpenGL 3.3, through Mesa's off-screen library."""

import ctypes
import ctypes.util
import math
import os
import time
from enum import IntEnum

import numpy as np
from PIL import Image

from stage import DISTANCE, FAR, FOV, NEAR, Stage, rotation


class GL(IntEnum):
    """The constants that are used here, from glcorearb.h and osmesa.h."""

    ARRAY_BUFFER = 0x8892
    COLOR_ATTACHMENT0 = 0x8CE0
    COLOR_BUFFER_BIT = 0x4000
    DEPTH_ATTACHMENT = 0x8D00
    DEPTH_BUFFER_BIT = 0x100
    DEPTH_COMPONENT32F = 0x8CAC
    DEPTH_TEST = 0xB71
    DRAW_FRAMEBUFFER = 0x8CA9
    ELEMENT_ARRAY_BUFFER = 0x8893
    FLOAT = 0x1406
    FRAGMENT_SHADER = 0x8B30
    FRAMEBUFFER = 0x8D40
    FRAMEBUFFER_SRGB = 0x8DB9
    LINEAR_MIPMAP_LINEAR = 0x2703
    NEAREST = 0x2600
    RENDERBUFFER = 0x8D41
    RENDERER = 0x1F01
    RGBA = 0x1908
    RGBA8 = 0x8058
    SRGB8_ALPHA8 = 0x8C43
    STATIC_DRAW = 0x88E4
    TEXTURE_2D = 0xDE1
    TEXTURE_MIN_FILTER = 0x2801
    TRIANGLES = 4
    UNSIGNED_BYTE = 0x1401
    UNSIGNED_INT = 0x1405
    VERTEX_SHADER = 0x8B31
    OSMESA_PROFILE = 0x33
    OSMESA_CORE_PROFILE = 0x34
    OSMESA_CONTEXT_MAJOR_VERSION = 0x36
    OSMESA_CONTEXT_MINOR_VERSION = 0x37


VERTEX_SHADER = """
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 meshNormal;
layout(location = 2) in vec2 meshUV;
uniform mat3 rotation;
out vec3 normal;
out vec2 uv;
void main() {
    vec3 p = rotation * position - vec3(0, 0, DISTANCE);
    gl_Position = vec4(p.xy * vec2(ZOOM / ASPECT, ZOOM), (p.z * (FAR + NEAR) + 2 * FAR * NEAR) / (NEAR - FAR), -p.z);
    normal = rotation * meshNormal;
    uv = vec2(meshUV.x, 1 - meshUV.y); // the image's top row comes first
}
"""

FRAGMENT_SHADER = """
uniform sampler2D image;
in vec3 normal;
in vec2 uv;
out vec4 pixel;
void main() {
    vec3 light = vec3(abs(normalize(normal).z) * 0.8 + 0.2);
#if TEXTURED
    light *= texture(image, uv).rgb;
#endif
#if ENCODES
    light = pow(light, vec3(1 / 2.4)) * 1.055 - 0.055;
#endif
    pixel = vec4(light, 1);
}
"""


class MesaError(Exception):
    pass


class Context:
    """The process's one OpenGL context, with a stage's mesh and texture loaded."""

    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        name = ctypes.util.find_library("OSMesa")
        if name is None:
            raise MesaError("OSMesa is not installed")
        os.environ["GALLIUM_DRIVER"] = "llvmpipe"
        self.library = ctypes.CDLL(name)
        self.library.OSMesaCreateContextAttribs.restype = ctypes.c_void_p
        self.library.OSMesaGetProcAddress.restype = ctypes.c_void_p
        wanted = [GL.OSMESA_PROFILE, GL.OSMESA_CORE_PROFILE,
                  GL.OSMESA_CONTEXT_MAJOR_VERSION, 3, GL.OSMESA_CONTEXT_MINOR_VERSION, 3, 0]
        handle = ctypes.c_void_p(self.library.OSMesaCreateContextAttribs(np.array(wanted, np.int32).tobytes(), None))
        # A context needs a window, though nothing is drawn in it.
        self.window = ctypes.create_string_buffer(4)
        if not handle or not self.library.OSMesaMakeCurrent(handle, self.window, GL.UNSIGNED_BYTE, 1, 1):
            raise MesaError("OSMesa gives no OpenGL 3.3 context")
        self.call("glEnable", GL.DEPTH_TEST)
        self.call("glEnable", GL.FRAMEBUFFER_SRGB)
        self.load_mesh()
        if stage.texture is not None:
            self.load_texture(stage.texture)

    def call(self, function: str, *arguments: object) -> int:
        """Calls a function whose result, if any, is a 32-bit integer."""
        return int(ctypes.CFUNCTYPE(ctypes.c_int)(self.address(function))(*arguments))

    def address(self, function: str) -> int:
        return int(self.library.OSMesaGetProcAddress(function.encode()))

    def renderer(self) -> str:
        return str(ctypes.CFUNCTYPE(ctypes.c_char_p)(self.address("glGetString"))(GL.RENDERER), "ascii")

    def bind_new(self, kind: str, *target: GL) -> int:
        """Makes an object of a kind such as Buffer, and binds it."""
        name = ctypes.c_uint()
        self.call(f"glGen{kind}s", 1, ctypes.byref(name))
        self.call(f"glBind{kind}", *target, name)
        return name.value

    def load_mesh(self) -> None:
        self.bind_new("VertexArray")
        vertices = self.stage.vertices
        for target, data in {
            GL.ARRAY_BUFFER: vertices.tobytes(), GL.ELEMENT_ARRAY_BUFFER: self.stage.triangles.tobytes(),
        }.items():
            self.bind_new("Buffer", target)
            self.call("glBufferData", target, ctypes.c_ssize_t(len(data)), data, GL.STATIC_DRAW)
        for location, width in enumerate([3, 3] if self.stage.texture is None else [3, 3, 2]):
            offset = ctypes.c_void_p(3 * location * vertices.itemsize)
            self.call("glVertexAttribPointer", location, width, GL.FLOAT, False, vertices[0].nbytes, offset)
            self.call("glEnableVertexAttribArray", location)

    def load_texture(self, image: Image.Image) -> None:
        self.bind_new("Texture", GL.TEXTURE_2D)
        texels = image.convert("RGBA").tobytes()
        self.call("glTexImage2D", GL.TEXTURE_2D, 0, GL.SRGB8_ALPHA8, *image.size, 0, GL.RGBA, GL.UNSIGNED_BYTE, texels)
        self.call("glTexParameteri", GL.TEXTURE_2D, GL.TEXTURE_MIN_FILTER, GL.LINEAR_MIPMAP_LINEAR)
        self.call("glGenerateMipmap", GL.TEXTURE_2D)

    def link(self, constants: dict[str, float]) -> int:
        program = self.call("glCreateProgram")
        header = "#version 330 core\n" + "".join(f"#define {name} {value}\n" for name, value in constants.items())
        for kind, body in {GL.VERTEX_SHADER: VERTEX_SHADER, GL.FRAGMENT_SHADER: FRAGMENT_SHADER}.items():
            shader, source = self.call("glCreateShader", kind), ctypes.c_char_p((header + body).encode())
            self.call("glShaderSource", shader, 1, ctypes.byref(source), None)
            self.call("glCompileShader", shader)
            self.call("glAttachShader", program, shader)
        self.call("glLinkProgram", program)
        return program


class Framebuffer:
    """A picture to draw the stage in, with a shader to suit it."""

    def __init__(self, context: Context, width: int, height: int, samples: int, is_srgb: bool) -> None:
        self.context, self.size = context, (width, height)
        self.program = context.link({
            "DISTANCE": DISTANCE, "NEAR": NEAR, "FAR": FAR, "ZOOM": 1 / math.tan(math.radians(FOV / 2)),
            "ASPECT": width / height, "TEXTURED": int(context.stage.texture is not None), "ENCODES": int(not is_srgb),
        })
        color = {GL.COLOR_ATTACHMENT0: GL.SRGB8_ALPHA8 if is_srgb else GL.RGBA8}
        self.drawn = self.allocate({**color, GL.DEPTH_ATTACHMENT: GL.DEPTH_COMPONENT32F}, samples)
        self.resolved = self.drawn if samples == 1 else self.allocate(color, 1)

    def allocate(self, formats: dict[GL, GL], samples: int) -> int:
        context = self.context
        multisamples = samples if samples > 1 else 0
        framebuffer = context.bind_new("Framebuffer", GL.FRAMEBUFFER)
        for attachment, layout in formats.items():
            buffer = context.bind_new("Renderbuffer", GL.RENDERBUFFER)
            context.call("glRenderbufferStorageMultisample", GL.RENDERBUFFER, multisamples, layout, *self.size)
            context.call("glFramebufferRenderbuffer", GL.FRAMEBUFFER, attachment, GL.RENDERBUFFER, buffer)
        return framebuffer

    def draw(self, degrees: float) -> float:
        """Draws the mesh turned about y, and returns the milliseconds from clearing to finished pixels."""
        call = self.context.call
        call("glUseProgram", self.program)
        location = call("glGetUniformLocation", self.program, b"rotation")
        call("glUniformMatrix3fv", location, 1, True, rotation(degrees).tobytes())
        call("glViewport", 0, 0, *self.size)
        call("glBindFramebuffer", GL.FRAMEBUFFER, self.drawn)
        started = time.perf_counter()
        call("glClear", GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT)
        call("glDrawElements", GL.TRIANGLES, self.context.stage.triangles.size, GL.UNSIGNED_INT, None)
        if self.resolved != self.drawn:
            call("glBindFramebuffer", GL.DRAW_FRAMEBUFFER, self.resolved)
            call("glBlitFramebuffer", *(0, 0, *self.size) * 2, GL.COLOR_BUFFER_BIT, GL.NEAREST)
        call("glFinish")
        elapsed = time.perf_counter() - started
        if code := call("glGetError"):
            raise MesaError(f"OpenGL reports error {code:#x}")
        return 1000 * elapsed

    def picture(self) -> Image.Image:
        pixels = ctypes.create_string_buffer(4 * math.prod(self.size))
        self.context.call("glBindFramebuffer", GL.FRAMEBUFFER, self.resolved)
        self.context.call("glReadPixels", 0, 0, *self.size, GL.RGBA, GL.UNSIGNED_BYTE, pixels)
        bottom_up = np.frombuffer(pixels.raw, np.uint8).reshape(self.size[1], self.size[0], 4)
        return Image.fromarray(bottom_up[::-1, :, :3])
