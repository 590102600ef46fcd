"""The plain values that describe a model."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, Indices, frozen, quaternions, shaped
from ._errors import ArgumentError

JOINT_KINDS = ("bone", "node", "helper")  # by lmb_joint_kind


@dataclass(frozen=True)
class Clip:
    """One of a model's motions."""

    name: str
    index: int
    """Its place in `Model.clips`."""
    seconds: float
    frame_rate: float
    """The file's own, or else that of its keys, or else 30."""

    @property
    def frame_count(self) -> int:
        """With a frame at the start and one at the end."""
        frames = self.seconds * self.frame_rate
        return math.ceil(frames * (1 - 1e-6) - 0.01) + 1

    @property
    def times(self) -> NDArray[np.float64]:
        """The time of each frame."""
        return np.minimum(np.arange(self.frame_count) / self.frame_rate, self.seconds)


@dataclass(frozen=True)
class Mesh:
    """A named part of the model, such as a body or a sword."""

    name: str
    vertices: slice


@dataclass(frozen=True, eq=False)
class Skin:
    """What linear blend skinning needs, for doing it elsewhere.

    Vertices are weighted to binds, not to joints, since two meshes may bind a joint differently.
    """

    vertices: Floats
    """Vertices x 3, before skinning, and with the morphs at rest."""
    binds: Indices
    """Vertices x K, heaviest first."""
    weights: Floats
    """Vertices x K, padded with zeros."""
    joints: Indices
    """The joint of each bind."""
    inverse_binds: Floats
    """Binds x 4 x 4."""


class Skeleton:
    """Joints and their rest pose. Each is relative to its parent.

    `parents` has -1 for a root, and `offsets` is joints x 3. `rotations` may be quaternions,
    rotation vectors or matrices. A kind is "bone", "node" (such as a group) or "helper".
    """

    def __init__(
        self,
        names: Iterable[str],
        parents: ArrayLike,
        offsets: ArrayLike,
        *,
        rotations: ArrayLike | None = None,
        scales: ArrayLike | None = None,
        kinds: Iterable[str] | None = None,
    ) -> None:
        self.names = tuple(names)
        count = len(self.names)
        if isinstance(names, str) or not all(isinstance(name, str) for name in self.names):
            raise ArgumentError("names must be a string for each joint")
        numbers = shaped(parents, "parents", (count,))
        if ((numbers < -1) | (numbers >= count) | (numbers % 1 != 0)).any():
            raise ArgumentError(f"each of parents must be a joint from 0 to {count - 1}, or -1")
        self.parents: Indices = frozen(numbers.astype(np.int32))
        self.offsets = frozen(shaped(offsets, "offsets", (count, 3)))
        rotations = np.zeros((count, 3)) if rotations is None else rotations
        self.rotations = frozen(quaternions(rotations, "rotations", (count,)))
        scales = np.ones((count, 3)) if scales is None else scales
        self.scales = frozen(shaped(scales, "scales", (count, 3)))
        self.kinds = ("bone",) * count if kinds is None else tuple(kinds)
        if len(self.kinds) != count or not all(kind in JOINT_KINDS for kind in self.kinds):
            raise ArgumentError(f"kinds must have one of {JOINT_KINDS} for each joint")

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<limber.Skeleton of {len(self)} joints>"
