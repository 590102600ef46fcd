from typing import Any, Callable, Literal, NewType

from typing_extensions import TypeAlias

Source = NewType("Source", object)
Cooked = NewType("Cooked", object)

# The warnings so far, as (code, message), and what to call with the progress.
Callbacks: TypeAlias = tuple[list[tuple[str, str]], Callable[[str, str, float], Any] | None]

# (name, parent, kind, rest) for each joint, the frame count and rate, rotations, translations.
Frames: TypeAlias = tuple[
    tuple[tuple[bytes, int, int, bytes], ...], int, float, bytes, bytes | None
]

Color: TypeAlias = tuple[float, float, float]

VERSION: str

class NativeError(Exception): ...

def open(
    name: bytes,
    content: Frames | bytes | None,
    joint_map: bytes | None,
    only_from: bytes | None,
    tolerance: float,
    callbacks: Callbacks,
    /,
) -> Source: ...
def add_clips(
    source: Source, name: bytes, content: Frames | None, callbacks: Callbacks, /
) -> None: ...
def add_clips_from(source: Source, other: Source, callbacks: Callbacks, /) -> None: ...
def describe(
    source: Source, /
) -> tuple[
    list[tuple[str, int, int]], list[str], list[tuple[str, float, float]], int, int, int
]: ...
def sample(
    source: Source, clip: int, times: bytes, what: Literal["l", "m", "p", "w"], /
) -> bytearray: ...
def edit(source: Source, name: str, value: str | None, callbacks: Callbacks, /) -> None: ...
def cook(source: Source, callbacks: Callbacks, /) -> Cooked: ...
def write(
    source: Source, path: bytes, textures: int, compress: bool, callbacks: Callbacks, /
) -> None: ...
def surface(
    model: Cooked, /
) -> tuple[
    int, list[tuple[str, int, int]], list[tuple[int, int, Color]], bytes | None, bytes | None
]: ...
def binds(model: Cooked, /) -> list[tuple[int, bytes]]: ...
def influences(model: Cooked, /) -> tuple[int, bytearray]: ...
def skin(
    model: Cooked, time_count: int, matrices: bytes | None, morphs: bytes, normals: bool, /
) -> bytearray: ...
def body(model: Cooked, /) -> tuple[list[int], tuple[float, float, float]]: ...
def find_joint(model: Cooked, name: str, /) -> int: ...
def contacts(model: Cooked, clip: int, times: bytes, /) -> bytearray: ...
