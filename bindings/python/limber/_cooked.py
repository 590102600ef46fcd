"""What only a cooked model knows: its meshes, and its body."""

from __future__ import annotations

import functools

import numpy as np

from . import _native
from ._arrays import Floats, Indices, frozen, padded
from ._contents import Contents
from ._data import Mesh, Skin

_INFLUENCE = np.dtype([("bind", np.int32), ("weight", np.float32)])  # lmb_influence


class Cooked:
    """It never changes, so threads need not take turns with it."""

    def __init__(self, model: _native.Cooked, contents: Contents, rest_morphs: bytes) -> None:
        self.model = model
        self.contents = contents
        self._rest_morphs = rest_morphs
        self.vertex_count, meshes, self.parts, indices, uvs = _native.surface(model)
        self.meshes = tuple(
            Mesh(name, slice(first, first + count)) for name, first, count in meshes
        )
        self.faces: Indices = np.frombuffer(indices or b"", np.int32).reshape(-1, 3)
        self.uvs: Floats | None = np.frombuffer(uvs, np.float32).reshape(-1, 2) if uvs else None
        feet, self.front = _native.body(model)
        self.feet = frozen(contents.renumbered(feet))

    def skinned(self, count: int, matrices: bytes | None, morphs: bytes, normals: bool) -> Floats:
        """Count x vertices x 3, from that many poses in the library's order."""
        data = _native.skin(self.model, count, matrices, morphs, normals)
        return np.frombuffer(data, np.float32).reshape(count, self.vertex_count, 3)

    @functools.cached_property
    def skin(self) -> Skin:
        most, data = _native.influences(self.model)
        influences = np.frombuffer(data, _INFLUENCE).reshape(self.vertex_count, most)
        binds = _native.binds(self.model)
        matrices = np.frombuffer(b"".join(matrix for _, matrix in binds), np.float32)
        return Skin(
            vertices=frozen(self.skinned(1, None, self._rest_morphs, False)[0]),
            binds=frozen(influences["bind"].copy()),
            weights=frozen(influences["weight"].copy()),
            joints=frozen(self.contents.renumbered([joint for joint, _ in binds])),
            inverse_binds=frozen(padded(matrices.reshape(-1, 3, 4))),
        )

    @functools.cached_property
    def weights(self) -> Floats:
        weights = np.zeros((self.vertex_count, len(self.contents.joint_names)), np.float32)
        vertices = np.arange(self.vertex_count)
        for binds, column in zip(self.skin.binds.T, self.skin.weights.T):
            weights[vertices, self.skin.joints[binds]] += column
        return frozen(weights)
