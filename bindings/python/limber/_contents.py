"""What a source holds at one moment, with its joints in the order that the user expects."""

from __future__ import annotations

import collections
import functools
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
        self._order: list[int] | None = None
        if given_names:
            ranks = {joint: rank for rank, joint in enumerate(given_names)}
            self._order = sorted(
                range(len(joints)), key=lambda i: ranks.get(joints[i][0], len(ranks))
            )
            joints = [joints[i] for i in self._order]
        self._joints = joints

        self.name = name
        self.joint_names = tuple(joint[0] for joint in joints)
        self.morph_names = tuple(morphs)
        self.clips = tuple(Clip(clip[0], i, clip[1], clip[2]) for i, clip in enumerate(clips))
        self.first_added_clip = first_added_clip
        self.mesh_count = mesh_count
        self.is_unitless = bool(is_unitless)

    @functools.cached_property
    def parents(self) -> Indices:
        return frozen(self.renumbered([joint[1] for joint in self._joints]))

    @property
    def kinds(self) -> tuple[str, ...]:
        return tuple(JOINT_KINDS[joint[2]] for joint in self._joints)

    def renumbered(self, joints: Sequence[int]) -> Indices:
        """The user's numbers for the library's. -1 stays."""
        numbers = np.array(joints, np.int32)
        if self._order is not None:
            numbers[numbers >= 0] = np.argsort(self._order)[numbers[numbers >= 0]]
        return numbers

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
        if isinstance(key, Clip) and key in self.clips[key.index : key.index + 1]:
            return key
        wanted = key.name if isinstance(key, Clip) else key
        if isinstance(wanted, str):
            for clip in reversed(self.clips):
                if clip.name == wanted:
                    return clip
        elif -len(self.clips) <= operator.index(wanted) < len(self.clips):
            return self.clips[wanted]
        raise not_found(self.name, "clip", wanted, [clip.name for clip in self.clips])
