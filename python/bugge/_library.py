"""libbugge, as its own header declares it. cffi releases the GIL for every call."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

import cffi
import numpy as np
from numpy.typing import NDArray

Pointer: TypeAlias = Any
FilePath: TypeAlias = str | os.PathLike[str]

_FOLDER = Path(__file__).parent
_DIRECTIVES = re.compile(r"^#ifdef __cplusplus.*?^#endif|^#[^\n]*", re.DOTALL | re.MULTILINE)

_HEADER, _LIBRARY = _FOLDER / "bugge.h", _FOLDER / "libbugge.so"
if not _HEADER.exists():
    # An editable install runs from the clone, with whatever `make` last built there.
    _CLONE = _FOLDER.parents[1]
    _HEADER, _LIBRARY = _CLONE / "include/bugge.h", _CLONE / "build/libbugge.so"
    if not _LIBRARY.exists():
        raise ImportError(f"libbugge is not built; run make in {_CLONE}")

ffi: Any = cffi.FFI()
ffi.cdef(_DIRECTIVES.sub("", _HEADER.read_text("utf-8")))
ffi.cdef("FILE *open_memstream(char **, size_t *); int fclose(FILE *); void free(void *);")
lib = ffi.dlopen(str(_LIBRARY))
libc = ffi.dlopen(None)


class DataError(ValueError):
    """A file does not hold the graph or the model that it should."""


class Cancelled(TimeoutError):
    """The `progress` function returned False, and the work so far gives no result."""


class Handle:
    """Owns the `bugge_KIND` that a call leaves in `slot`, even if that call is interrupted."""

    def __init__(self, kind: str) -> None:
        free = getattr(lib, f"bugge_{kind}_free")
        self.slot = ffi.gc(ffi.new(f"bugge_{kind} **"), lambda slot: free(slot[0]))

    @property
    def pointer(self) -> Pointer:
        return self.slot[0]


def text(pointer: Pointer) -> str:
    return str(ffi.string(pointer), "utf-8", "replace")


def texts(block: Pointer) -> list[str]:
    """The strings of a bugge_texts."""
    if not block.size:
        return []
    return str(ffi.buffer(block.bytes, block.size - 1), "utf-8", "replace").split("\0")


def numbers(pointer: Pointer, count: int, kind: Any = np.uint32) -> NDArray[Any]:
    """A copy of that many numbers."""
    size = np.dtype(kind).itemsize * count
    return np.frombuffer(ffi.buffer(pointer, size) if count else b"", kind).copy()


def c_string(value: FilePath) -> bytes:
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"{value!r} holds a null character")
    return encoded


def c_strings(strings: Sequence[str]) -> Pointer:
    """A `char **` that owns its texts, none of which may hold a null character."""
    block = np.frombuffer("\0".join(["", *strings, ""]).encode(), np.uint8)
    starts = np.flatnonzero(block == 0).astype(np.uintp) + np.uintp(block.ctypes.data + 1)
    return ffi.gc(ffi.from_buffer("char *[]", starts), lambda _: block)


def _as_keyword(flag: re.Match[str]) -> str:
    known = lib.bugge_option_describe(flag[1].encode())
    return flag[1].replace("-", "_") if known else flag[0]


def in_keywords(advice: str) -> str:
    """With each of the command's flags and its value spelled as a keyword argument."""

    def spell(flag: re.Match[str]) -> str:
        return f"{flag[1]}={flag[2]}" if flag[2].isdigit() else f'{flag[1]}="{flag[2]}"'

    return re.sub(r"--(\w+) (\w+)", spell, advice)


def message_in(words: Pointer) -> str:
    """With the command's flags spelled as keywords."""
    return re.sub(r"(?<![\w/.-])--([a-z-]+)", _as_keyword, text(words))


def exception_for(status: int, error: Pointer) -> Exception:
    message = message_in(error.message)
    if status == lib.BUGGE_IO_ERROR:
        code = lib.bugge_error_errno(error)
        return OSError(code, message) if code else OSError(message)
    stops = {lib.BUGGE_STOP_REQUEST: Cancelled, lib.BUGGE_STOP_MEMORY_LIMIT: MemoryError}
    kinds: dict[int, type[Exception]] = {
        lib.BUGGE_STOPPED: stops.get(lib.bugge_error_stop(error), TimeoutError),
        lib.BUGGE_BAD_ARGUMENT: ValueError,
        lib.BUGGE_BAD_DATA: DataError,
        lib.BUGGE_NO_MEMORY: MemoryError,
    }
    return kinds.get(status, RuntimeError)(message)


VERSION = text(lib.bugge_version())
