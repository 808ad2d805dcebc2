"""Calling the library: keywords become options, and statuses become exceptions."""

import inspect
import numbers
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from ._library import (
    FilePath,
    Handle,
    Pointer,
    c_string,
    exception_for,
    ffi,
    lib,
    libc,
    message_in,
    text,
)
from ._progress import Bar, Progress, Watcher, is_watched

Option: TypeAlias = bool | int | float | FilePath | Sequence[int | str] | None
Function: TypeAlias = Callable[..., int]

_PACKAGE = os.path.dirname(__file__)


class StoppedWarning(RuntimeWarning):
    """A time or memory limit ended the work, and the result holds what was done by then."""


def _spelled(name: str, value: object) -> FilePath:
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, str | os.PathLike):
        return value
    if isinstance(value, numbers.Real):
        return str(value)
    if isinstance(value, list | tuple | range):
        return ",".join(map(str, value))
    raise TypeError(f"{name} cannot be a {type(value).__name__}")


def among(allowed: Iterable[str], options: Mapping[str, Any], use: str) -> dict[str, Any]:
    """Refuses the options that the library knows but would pass over in this call."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in sorted(given.keys() - allowed):
        raise TypeError(f"there is no option {name!r} for {use}")
    return given


def warn_the_caller(message: str, kind: type[Warning]) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and os.path.dirname(frame.f_code.co_filename) == _PACKAGE:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, kind, stacklevel=level)


class Call:
    """Options and a watcher, for calls on one thread. An option that is None keeps its default."""

    def __init__(self, options: Mapping[str, object], progress: Watcher = False) -> None:
        self._options = Handle("options")
        self._error = ffi.new("bugge_error *")
        self._check(lib.bugge_options_new(self._options.slot, self._error))
        for name, value in options.items():
            flag = c_string(name.replace("_", "-"))
            if not lib.bugge_option_describe(flag):
                raise TypeError(f"there is no option {name!r}")
            if value is not None:
                setting = c_string(_spelled(name, value))
                self._check(lib.bugge_options_set(self.options, flag, setting, self._error))
        self._check(lib.bugge_options_check(self.options, self._error))
        self._progress = is_watched() if progress is None else progress

    @property
    def options(self) -> Pointer:
        return self._options.pointer

    def _check(self, status: int) -> None:
        if status != lib.BUGGE_OK:
            raise exception_for(status, self._error)

    def _watch(self, function: Function, *arguments: object) -> int:
        """Python runs its signal handlers on entering the callback, so that is where Ctrl-C lands.
        Whatever is raised there stops the work, and is raised again once the library returns."""
        bar = Bar()
        watcher = bar if self._progress is True else self._progress
        raised: list[BaseException] = []

        def report(now: Pointer, _context: Pointer) -> bool:
            if raised or not callable(watcher):
                return not raised
            seen = Progress(text(now.task), now.done, now.total, now.steps, now.seconds)
            answer = watcher(seen)
            return answer is None or bool(answer)

        callback = ffi.callback(
            "bugge_progress_fn", report, False, lambda _kind, error, _trace: raised.append(error)
        )
        lib.bugge_options_on_progress(self.options, callback, ffi.NULL)
        try:
            status = function(*arguments, self._error)
        finally:
            lib.bugge_options_on_progress(self.options, ffi.NULL, ffi.NULL)
            bar.close()
        if raised:
            raise raised[0]
        return status

    def _settle(self, status: int, has_result: bool) -> None:
        if status != lib.BUGGE_STOPPED or not has_result:
            self._check(status)
        elif lib.bugge_error_stop(self._error) != lib.BUGGE_STOP_REQUEST:
            warn_the_caller(message_in(self._error.message), StoppedWarning)

    def run(self, function: Function, *arguments: object) -> None:
        """Calls a function whose last parameter is the error."""
        self._check(self._watch(function, *arguments))

    def attempt(self, function: Function, *arguments: object) -> None:
        """Likewise, but it is no fault if a limit or the watcher stops it."""
        status = self._watch(function, *arguments)
        if status != lib.BUGGE_STOPPED:
            self._check(status)

    def make(self, kind: str, function: Function, *arguments: object) -> Handle:
        """Calls a function whose last parameters are a new handle and the error."""
        result = Handle(kind)
        self._settle(self._watch(function, *arguments, result.slot), bool(result.pointer))
        return result

    def capture(self, function: Function, *arguments: object) -> bytes:
        """Calls a function whose last parameters are a stream and the error."""
        data, size = ffi.new("char **"), ffi.new("size_t *")
        stream = libc.open_memstream(data, size)
        if not stream:
            raise MemoryError
        try:
            status = self._watch(function, *arguments, stream)
        finally:
            libc.fclose(stream)
            owned = ffi.gc(data[0], libc.free)
        self._settle(status, size[0] > 0)
        return bytes(ffi.buffer(owned, size[0]))

    def save(self, path: FilePath, function: Function, *arguments: object) -> None:
        """Likewise, into a file that keeps its old content unless all goes well."""
        output = ffi.new("bugge_output **")
        try:
            self._check(lib.bugge_output_open(c_string(path), output, self._error))
            self.run(function, *arguments, lib.bugge_output_stream(output[0]))
        except BaseException:
            lib.bugge_output_discard(output[0])
            raise
        self._check(lib.bugge_output_commit(output[0], self._error))
