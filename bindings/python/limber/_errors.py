"""limber's errors and warnings, as Python's."""

from __future__ import annotations

import contextlib
import difflib
import inspect
import os
import warnings
from collections.abc import Iterator, Sequence
from typing import Callable

from . import _native

Progress = Callable[[str, str, float], object]


class Error(Exception):
    """Anything that limber refuses. The message names the file, the place and the cause."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file that you named is not there."""


class FormatError(Error, ValueError):
    """The data is damaged, or of a kind that limber does not handle."""


class LimitError(Error, ValueError):
    """The data is past one of the stated limits."""


class ArgumentError(Error, ValueError):
    """The call itself was wrong."""


class NotFoundError(Error, KeyError, IndexError):
    """There is no such clip or joint."""

    def __str__(self) -> str:
        return Exception.__str__(self)  # a KeyError would put it in quotes


class LimberWarning(UserWarning):
    """Something was repaired, guessed or left out."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code
        """Such as "texture-missing". It never changes, though the message may."""


# By lmb_status.
_ERRORS: dict[int, type[Exception]] = {
    1: FileError,
    2: FormatError,
    3: FormatError,
    4: LimitError,
    5: MemoryError,
    6: ArgumentError,
}


def not_found(model: str, kind: str, wanted: str | int, names: Sequence[str]) -> NotFoundError:
    """The error for a name or an index that is not among `names`."""
    near = difflib.get_close_matches(wanted, names, 1) if isinstance(wanted, str) else []
    listed = ", ".join(map(repr, names[:8])) + (", ..." if len(names) > 8 else "")
    hint = f"did you mean {near[0]!r}?" if near else f"it has {len(names)}: {listed}"
    return NotFoundError(f"{model}: has no {kind} {wanted!r}; {hint if names else 'it has none'}")


def _stack_level() -> int:
    """Where a warning belongs: in the first caller outside this package."""
    level = 0
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith(("limber.", "contextlib")):
        frame = frame.f_back
        level += 1
    return level


@contextlib.contextmanager
def reporting(
    progress: Progress | None = None, reads: bytes | None = None
) -> Iterator[_native.Callbacks]:
    """Gives what native calls report to, and passes on their warnings and failures.

    `reads` is the file that they open, if any.
    """
    heard: list[tuple[str, str]] = []
    try:
        yield heard, progress
    except _native.NativeError as failure:
        status, message = failure.args
        kind = _ERRORS.get(status, Error)
        if kind is FileError and reads is not None and not os.path.exists(reads):
            kind = MissingFileError
        raise kind(message) from None
    finally:
        for code, message in heard:
            warnings.warn(LimberWarning(message, code), stacklevel=_stack_level())
