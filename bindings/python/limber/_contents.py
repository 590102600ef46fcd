"""What a source holds at one moment, with its joints in the order that the user expects."""

from __future__ import annotations

import collections
import operator
from collections.abc import Sequence
from typing import Union

import numpy as np

from . import _native
from ._arrays import Floats, Indices, frozen
from ._data import JOINT_KINDS, Clip
from ._errors import not_found

ClipKey = Union[Clip, str, int, None]


class Contents:
    """The names and numbers of a source. A change to the source calls for new ones.

    The library puts joints in depth-first order. A skeleton from arrays, such as SMPL's, has an
    order of its own that its user depends on, so `given_names` come first, as they were given.
    """

    def __init__(self, name: str, source: _native.Source, given_names: Sequence[str]) -> None:
        joints, morphs, clips, first_added_clip, mesh_count, is_unitless = _native.describe(source)
        ranks = {joint: rank for rank, joint in enumerate(given_names)}
        order = sorted(range(len(joints)), key=lambda i: ranks.get(joints[i][0], len(ranks)))
        self._order = None if order == sorted(order) else np.array(order)
        self._places = np.append(np.argsort(order), -1).astype(np.int32)

        self.name = name
        self.joint_names = tuple(joints[i][0] for i in order)
        self.parents = frozen(self.renumbered([joints[i][1] for i in order]))
        self.kinds = tuple(JOINT_KINDS[joints[i][2]] for i in order)
        self.morph_names = tuple(morphs)
        self.clips = tuple(Clip(clip[0], i, clip[1], clip[2]) for i, clip in enumerate(clips))
        self.first_added_clip = first_added_clip
        self.mesh_count = mesh_count
        self.is_unitless = bool(is_unitless)

    def renumbered(self, joints: Sequence[int]) -> Indices:
        """The user's numbers for the library's. -1 stays."""
        return self._places[np.array(joints, np.intp)]

    def reordered(self, rows: Floats) -> Floats:
        """From times x the library's joints x anything."""
        return rows if self._order is None else np.take(rows, self._order, axis=1)

    def clips_beyond(self, before: Sequence[Clip]) -> tuple[Clip, ...]:
        """Those that have been added, which need not be the last."""
        old = collections.Counter((clip.name, clip.seconds) for clip in before)
        added = []
        for clip in self.clips:
            old[clip.name, clip.seconds] -= 1
            if old[clip.name, clip.seconds] < 0:
                added.append(clip)
        return tuple(added)

    def find_clip(self, key: Clip | str | int) -> Clip:
        """Of clips with the same name it is the last, so an added clip beats the model's own."""
        if isinstance(key, Clip) and key in self.clips[key.number : key.number + 1]:
            return key
        wanted = key.name if isinstance(key, Clip) else key
        if isinstance(wanted, str):
            for clip in reversed(self.clips):
                if clip.name == wanted:
                    return clip
        elif -len(self.clips) <= operator.index(wanted) < len(self.clips):
            return self.clips[wanted]
        raise not_found(self.name, "clip", wanted, [clip.name for clip in self.clips])
