"""A character with its clips."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Sequence
from typing import Literal, NoReturn, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _notebook
from ._arrays import Floats, Indices, finite, padded
from ._contents import ClipKey, Contents
from ._cooked import Cooked
from ._data import Clip, Mesh, Skeleton, Skin
from ._errors import ArgumentError, Progress, not_found, reporting
from ._frames import pack_frames
from ._lock import ReadWriteLock

Path = Union[str, "os.PathLike[str]"]
Textures = Literal["raw", "bc", "encoded", "none"]

_TEXTURES = (None, "raw", "bc", "encoded", "none")  # by lmb_texture_storage
_SHAPES = {"l": (10,), "m": (3, 4), "p": (3,)}  # of lmb_transform, lmb_matrix and lmb_vec3


class Model:
    """A skeleton with its meshes and clips. Make one with `load`, `loads` or `from_arrays`.

    Every method that takes `clip, times` works alike:

    - `clip` is a name, an index or a `Clip`. None is the rest pose.
    - `times` is in seconds, and its shape leads that of the result. So one number gives one pose.
      Left out, it is every frame of the clip. Outside the clip, its ends hold.
    """

    def __init__(self, name: str, source: _native.Source, given_names: Sequence[str] = ()) -> None:
        self._name = name
        self._lock = ReadWriteLock()
        self._given_names = given_names
        self._state: tuple[_native.Source, Contents] | None = None
        self._cooked: Cooked | None = None
        self._hold(source)

    # ---- The source, and its cooked model ----

    def _hold(self, source: _native.Source) -> None:
        self._state = source, Contents(self._name, source, self._given_names)
        self._cooked = None

    def _open(self) -> tuple[_native.Source, Contents]:
        state = self._state
        if state is None:
            raise ArgumentError(f"{self._name}: the model is closed")
        if not state[1].joint_names:
            raise ArgumentError(f"{self._name}: a change was stopped half way, so load it again")
        return state

    @property
    def _contents(self) -> Contents:
        return self._open()[1]

    @contextlib.contextmanager
    def _changing(self) -> Iterator[_native.Source]:
        with self._lock.changing():
            source = self._open()[0]
            try:
                yield source
            finally:  # even an interrupted call may have done its work
                if self._state is not None:
                    self._hold(source)

    def _cook(self) -> Cooked:
        """Joints and clips need no cooking, so it waits until something else is asked for."""
        with self._lock.keeping():
            if self._cooked is not None:
                return self._cooked
            with reporting() as callbacks, self._lock.changing():
                source, contents = self._open()
                rest_morphs = bytes(_native.sample(source, -1, bytes(4), "w"))
                cooked = self._cooked = Cooked(
                    _native.cook(source, callbacks), contents, rest_morphs
                )
            return cooked

    def close(self) -> None:
        """Frees the model now, and not when it is collected. Arrays that it gave stay good."""
        with self._lock.changing():
            self._state = self._cooked = None

    def __enter__(self) -> Model:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a limber.Model cannot be pickled or copied; pass its path or its arrays")

    def __repr__(self) -> str:
        if self._state is None:
            return f"<limber.Model {self._name!r}, closed>"
        contents = self._state[1]
        return (
            f"<limber.Model {self._name!r}: joints={len(contents.joint_names)}, "
            f"meshes={contents.mesh_count}, clips={len(contents.clips)}>"
        )

    # ---- What it holds ----

    @property
    def joint_names(self) -> tuple[str, ...]:
        """Every node of the file, in the order of all the arrays."""
        return self._contents.joint_names

    @property
    def parents(self) -> Indices:
        """Each joint's parent, or -1."""
        return self._contents.parents

    @property
    def skeleton(self) -> Skeleton:
        """The joints with their rest pose, fit for `from_arrays` and `add_clip`."""
        with self._lock.keeping():
            contents, rest = self._contents, self._sample(None, None, "l")
        return Skeleton(
            contents.joint_names,
            contents.parents,
            rest[:, :3],
            rotations=rest[:, 3:7],
            scales=rest[:, 7:],
            kinds=contents.kinds,
        )

    @property
    def morph_names(self) -> tuple[str, ...]:
        """Of the morph targets, also called blend shapes."""
        return self._contents.morph_names

    @property
    def clips(self) -> tuple[Clip, ...]:
        """The file's own, and then those that were added."""
        return self._contents.clips

    @property
    def is_unitless(self) -> bool:
        """Whether lengths are the file's own numbers, as in BVH, and so may not be metres."""
        return self._contents.is_unitless

    def clip(self, name: str | int) -> Clip:
        """The clip of that name or index."""
        return self._contents.find_clip(name)

    def joint(self, name: str) -> int:
        """The index of the joint with that name, or else with a role such as "left_hand"."""
        if name in self.joint_names:
            return self.joint_names.index(name)
        cooked = self._cook()
        joint = _native.find_joint(cooked.model, name)
        if joint < 0:
            raise not_found(self._name, "joint", name, cooked.contents.joint_names)
        return int(cooked.contents.renumbered([joint])[0])

    # ---- Joints through time ----

    def _moments(self, clip: ClipKey, times: ArrayLike | None) -> tuple[int, Floats]:
        found = None if clip is None else self._contents.find_clip(clip)
        if found is None:
            return -1, finite(0 if times is None else times, "times")
        return found.index, finite(found.times if times is None else times, "times")

    def _sample(
        self, clip: ClipKey, times: ArrayLike | None, what: Literal["l", "m", "p", "w"]
    ) -> Floats:
        with reporting(), self._lock.reading():
            source, contents = self._open()
            number, seconds = self._moments(clip, times)
            data = _native.sample(source, number, seconds.tobytes(), what)
        values = np.frombuffer(data, np.float32)
        if what == "w":
            return values.reshape(*seconds.shape, len(contents.morph_names))
        pose = (len(contents.joint_names), *_SHAPES[what])
        return contents.reordered(values.reshape(seconds.size, *pose)).reshape(seconds.shape + pose)

    def joint_positions(self, clip: ClipKey, times: ArrayLike | None = None) -> Floats:
        """Times x joints x 3, in world space."""
        return self._sample(clip, times, "p")

    def joint_matrices(self, clip: ClipKey, times: ArrayLike | None = None) -> Floats:
        """Times x joints x 4 x 4, from each joint's space to the world's."""
        return padded(self._sample(clip, times, "m"))

    def local_rotations(
        self, clip: ClipKey, times: ArrayLike | None = None, *, scalar_first: bool = False
    ) -> Floats:
        """Times x joints x 4, relative to the parent, with w last unless `scalar_first`."""
        return np.take(
            self._sample(clip, times, "l"), (6, 3, 4, 5) if scalar_first else (3, 4, 5, 6), -1
        )

    def local_translations(self, clip: ClipKey, times: ArrayLike | None = None) -> Floats:
        """Times x joints x 3, relative to the parent."""
        return self._sample(clip, times, "l")[..., :3].copy()

    def local_scales(self, clip: ClipKey, times: ArrayLike | None = None) -> Floats:
        """Times x joints x 3."""
        return self._sample(clip, times, "l")[..., 7:].copy()

    def morph_weights(self, clip: ClipKey, times: ArrayLike | None = None) -> Floats:
        """Times x morphs."""
        return self._sample(clip, times, "w")

    @property
    def feet(self) -> Indices:
        """The ankles, left then right, from the front of the body to the back."""
        return self._cook().feet

    def foot_contacts(
        self, clip: Clip | str | int, times: ArrayLike | None = None
    ) -> NDArray[np.bool_]:
        """Times x feet: whether each of `feet` is planted on the ground."""
        cooked = self._cook()
        found = cooked.contents.find_clip(clip)
        seconds = np.clip(
            finite(found.times if times is None else times, "times"), 0, found.seconds
        )
        data = _native.contacts(cooked.model, found.index, seconds.astype(np.float32).tobytes())
        return np.frombuffer(data, np.bool_).reshape(*seconds.shape, len(cooked.feet))

    # ---- The skin ----

    def _skin(self, clip: ClipKey, times: ArrayLike | None, normals: bool) -> Floats:
        with reporting(), self._lock.keeping():
            cooked = self._cook()
            source = self._open()[0]
            number, seconds = self._moments(clip, times)
            matrices = bytes(_native.sample(source, number, seconds.tobytes(), "m"))
            morphs = bytes(_native.sample(source, number, seconds.tobytes(), "w"))
        skinned = cooked.skinned(seconds.size, matrices, morphs, normals)
        return skinned.reshape(*seconds.shape, cooked.vertex_count, 3)

    def vertices(self, clip: ClipKey, time: ArrayLike | None = None) -> Floats:
        """Vertices x 3, morphed and skinned, in world space. Many times give one such for each."""
        return self._skin(clip, time, False)

    def normals(self, clip: ClipKey, time: ArrayLike | None = None) -> Floats:
        """The same for the unit normals."""
        return self._skin(clip, time, True)

    @property
    def faces(self) -> Indices:
        """Triangles x 3 vertices, anticlockwise from outside."""
        return self._cook().faces

    @property
    def uvs(self) -> Floats | None:
        """Vertices x 2, with v = 0 at the top of the image. None if no mesh has any."""
        return self._cook().uvs

    @property
    def meshes(self) -> tuple[Mesh, ...]:
        """Which of the vertices each mesh has."""
        return self._cook().meshes

    @property
    def weights(self) -> Floats:
        """Vertices x joints. Each row adds up to 1."""
        return self._cook().weights

    @property
    def skin(self) -> Skin:
        """The same weights in sparse form, with the inverse bind matrices."""
        return self._cook().skin

    # ---- Changing and saving ----

    def add_clips(
        self, other: Path | Model, *, progress: Progress | None = None
    ) -> tuple[Clip, ...]:
        """Adds and returns the clips of a file or of another model, retargeted if need be.

        The only clip of a file is named after it: "walk.fbx" gives "walk".
        """
        path = None if isinstance(other, Model) else os.fsencode(other)
        giver = other if isinstance(other, Model) else self
        first, second = sorted([self, giver], key=id)  # in one order, against deadlock
        with (
            reporting(progress, path) as callbacks,
            first._lock.changing(),
            second._lock.changing(),
        ):
            before = self.clips
            with self._changing() as source:
                if path is None:
                    _native.add_clips_from(source, giver._open()[0], callbacks)
                else:
                    _native.add_clips(source, path, None, callbacks)
            return self._contents.clips_beyond(before)

    def add_clip(
        self,
        name: str,
        rotations: ArrayLike,
        *,
        frame_rate: float,
        root_positions: ArrayLike | None = None,
        translations: ArrayLike | None = None,
        skeleton: Skeleton | None = None,
        scalar_first: bool = False,
        progress: Progress | None = None,
    ) -> Clip:
        """Adds and returns a clip from arrays, which are as `from_arrays` takes them.

        They are of this model's joints. With `skeleton` they are of that one, and are retargeted.
        """
        skeleton = self.skeleton if skeleton is None else skeleton
        frames = pack_frames(
            skeleton, rotations, root_positions, translations, frame_rate, scalar_first
        )
        with reporting(progress) as callbacks, self._lock.keeping():
            with self._changing() as source:
                _native.add_clips(source, str.encode(name), frames, callbacks)
            return self.clip(name)

    def edit(
        self, name: str, value: str | float | None = None, *, progress: Progress | None = None
    ) -> None:
        """Makes an edit as the command line spells it: `edit("cut", "step=walk:0.2:1.1")`."""
        text = None if value is None else str(value)
        with reporting(progress) as callbacks, self._changing() as source:
            _native.edit(source, name, text, callbacks)

    def save(
        self,
        path: Path,
        *,
        textures: Textures | None = None,
        compress: bool = False,
        progress: Progress | None = None,
    ) -> None:
        """Writes .glb, .bvh, .limber or .m3d, by the extension. If it fails, the old file stays.

        `textures` is how a .limber file holds them. `compress` packs a .glb with meshoptimizer.
        """
        if textures not in _TEXTURES:
            raise ArgumentError(f"textures must be one of {_TEXTURES[1:]}, not {textures!r}")
        arguments = os.fsencode(path), _TEXTURES.index(textures), bool(compress)
        with reporting(progress) as callbacks, self._lock.changing():
            _native.write(self._open()[0], *arguments, callbacks)

    # ---- In a notebook ----

    def show(self, clip: ClipKey) -> _notebook.View:
        """A moving picture of a clip, for a notebook to display."""
        with self._lock.keeping():
            contents = self._contents
            found = None if clip is None else contents.find_clip(clip)
            cooked = self._cook() if contents.mesh_count > 0 else None
            return _notebook.make_view(contents, cooked, found, self.joint_matrices)

    def _repr_html_(self) -> str | None:
        if self._state is None:
            return None
        return self.show(self._contents.first_added_clip if self.clips else None)._repr_html_()
