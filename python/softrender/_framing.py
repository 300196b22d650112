"""The messages of `softrender serve`, as docs/serve.md describes them."""

from __future__ import annotations

import io
import json
import os
import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

Header = dict[str, Any]

_MAGIC = b"SRF"
_VERSION = 1
_PREFIX = struct.Struct("<3sBIQ")


class Body:
    """The arrays of a request."""

    def __init__(self) -> None:
        self.pieces: list[bytes] = []
        self.length = 0

    def add(self, array: NDArray[Any]) -> Header:
        """Appends an array, and returns what stands for it in the header."""
        described = {"type": array.dtype.name, "shape": list(array.shape), "offset": self.length}
        self.pieces.append(array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes())
        self.length += array.nbytes
        return described


def encode(header: Header, body: Body) -> bytes:
    text = json.dumps(header, default=_plain, allow_nan=False).encode()
    return b"".join([_PREFIX.pack(_MAGIC, _VERSION, len(text), body.length), text, *body.pieces])


def _plain(value: object) -> object:
    """Turns paths, and arrays and scalars of NumPy or of a library like it, into what JSON can hold."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"an option cannot be a {type(value).__name__}")


def send(pipe: io.RawIOBase, message: bytes) -> None:
    rest = memoryview(message)
    while rest:
        rest = rest[pipe.write(rest):]


def receive(pipe: io.RawIOBase) -> tuple[Header, bytearray]:
    """Reads one reply. Raises ConnectionError if the process has ended, or speaks something else."""
    magic, version, header_length, body_length = _PREFIX.unpack(_read(pipe, _PREFIX.size))
    if (magic, version) != (_MAGIC, _VERSION):
        raise ConnectionError(f"its answer is not in version {_VERSION} of the framing")
    return json.loads(_read(pipe, header_length)), _read(pipe, body_length)


def _read(pipe: io.RawIOBase, length: int) -> bytearray:
    data = bytearray(length)
    rest = memoryview(data)
    while rest:
        count = pipe.readinto(rest)
        if not count:
            raise ConnectionError("it gave no answer")
        rest = rest[count:]
    return data


def array_in(body: bytearray, described: Header) -> NDArray[Any]:
    """Returns a writable array that shares the reply's memory."""
    element = np.dtype(described["type"]).newbyteorder("<")
    return np.ndarray(described["shape"], element, body, described["offset"])
