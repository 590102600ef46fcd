"""The three ways to make a model."""

from __future__ import annotations

import os
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._data import Skeleton
from ._errors import ArgumentError, Progress, reporting
from ._frames import pack_frames
from ._model import Model, Path


def _open(
    name: bytes,
    content: _native.Frames | bytes | None,
    joint_map: Path | None = None,
    only_from: Path | None = None,
    tolerance: float = 0,
    progress: Progress | None = None,
) -> _native.Source:
    map_path, folder = (
        None if path is None else os.fsencode(path) for path in (joint_map, only_from)
    )
    with reporting(progress, name if content is None else None) as callbacks:
        return _native.open(name, content, map_path, folder, tolerance, callbacks)


def load(
    path: Path,
    clips: Iterable[Path | Model] | Path = (),
    *,
    joint_map: Path | None = None,
    only_from: Path | None = None,
    tolerance: float = 0,
    progress: Progress | None = None,
) -> Model:
    """Reads a character or a motion. The path "mannequin" is the built-in figure.

    clips: files whose clips are added, as by `Model.add_clips`.
    joint_map: a file that corrects which joints retargeting takes for the hips and so on.
    only_from: a folder outside which no file is opened, for files from strangers.
    tolerance: how far a saved .limber file may move the skin, in metres. The default is 0.1 mm.
    progress: called with a step, its subject and a fraction. To cancel, raise an exception in it.
    """
    source = _open(os.fsencode(path), None, joint_map, only_from, tolerance, progress)
    model = Model(os.fsdecode(path), source)
    for other in [clips] if isinstance(clips, (str, bytes, os.PathLike)) else clips:
        model.add_clips(other, progress=progress)
    return model


def loads(
    data: bytes,
    name: Path,
    *,
    joint_map: Path | None = None,
    only_from: Path | None = None,
    tolerance: float = 0,
    progress: Progress | None = None,
) -> Model:
    """As `load`, for a file's content. `name` gives its extension, and its textures' folder."""
    content = memoryview(data).tobytes()
    source = _open(os.fsencode(name), content, joint_map, only_from, tolerance, progress)
    return Model(os.fsdecode(name), source)


def from_arrays(
    skeleton: Skeleton,
    rotations: ArrayLike,
    *,
    frame_rate: float,
    root_positions: ArrayLike | None = None,
    translations: ArrayLike | None = None,
    name: str = "motion",
    scalar_first: bool = False,
) -> Model:
    """Makes a model with no mesh and one clip. Its joints keep the skeleton's order.

    rotations: relative to each joint's parent. Frames x joints x 4 are quaternions, with w last
        unless `scalar_first`. Frames x joints x 3 are rotation vectors (axis times radians), and
        frames x joints x 3 x 3 are matrices.
    root_positions: frames x 3, in place of the root's offset.
    translations: frames x joints x 3, in place of every joint's offset.
    """
    frames = pack_frames(
        skeleton, rotations, root_positions, translations, frame_rate, scalar_first
    )
    are_unique = len(set(skeleton.names)) == len(skeleton)
    model = Model(name, _open(str.encode(name), frames), skeleton.names if are_unique else ())
    if not are_unique and not np.array_equal(model.parents, skeleton.parents):
        raise ArgumentError(f"{name}: joints that are not in depth-first order need unique names")
    return model
