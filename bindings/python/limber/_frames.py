"""Motion from the user's arrays."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import finite, quaternions, shaped
from ._data import JOINT_KINDS, Skeleton
from ._errors import ArgumentError


def pack_frames(
    skeleton: Skeleton,
    rotations: ArrayLike,
    root_positions: ArrayLike | None,
    translations: ArrayLike | None,
    frame_rate: float,
    scalar_first: bool,
) -> _native.Frames:
    """A clip and its skeleton, checked, as the library takes them."""
    if not isinstance(skeleton, Skeleton):
        raise TypeError(f"skeleton must be a limber.Skeleton, not {type(skeleton).__name__}")
    count = len(skeleton)
    keys = quaternions(rotations, "rotations", ("frames", count), scalar_first)
    places = None
    if translations is not None:
        places = shaped(translations, "translations", (len(keys), count, 3))
    if root_positions is not None:
        roots = np.flatnonzero(skeleton.parents < 0)
        if len(roots) != 1:
            raise ArgumentError(
                f"the skeleton has {len(roots)} roots, so give translations instead"
            )
        places = np.tile(skeleton.offsets, (len(keys), 1, 1)) if places is None else places
        places[:, roots[0]] = shaped(root_positions, "root_positions", (len(keys), 3))
    rests = finite(np.hstack([skeleton.offsets, skeleton.rotations, skeleton.scales]), "the rest")
    joints = tuple(
        (name.encode(), int(parent), JOINT_KINDS.index(kind), rest.tobytes())
        for name, parent, kind, rest in zip(skeleton.names, skeleton.parents, skeleton.kinds, rests)
    )
    rate = float(shaped(frame_rate, "frame_rate", ()))
    return joints, len(keys), rate, keys.tobytes(), None if places is None else places.tobytes()
