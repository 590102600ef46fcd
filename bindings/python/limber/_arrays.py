"""Checking the arrays that come in, and shaping those that go out."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError

Floats = NDArray[np.float32]
Indices = NDArray[np.int32]
_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """For an array that is kept, and handed to every caller."""
    array.flags.writeable = False
    return array


def finite(values: ArrayLike, name: str) -> Floats:
    """A copy as 32-bit floats, all of which are finite."""
    try:
        given = np.asarray(values)
    except ValueError as error:
        raise ArgumentError(f"{name} is not an array: {error}") from None
    if given.dtype.kind not in "fiu":
        raise ArgumentError(f"{name} must be real numbers, not {given.dtype}")
    with np.errstate(over="ignore"):
        array = given.astype(np.float32, order="C")
    if not np.isfinite(array).all():
        place = [int(index) for index in np.argwhere(~np.isfinite(np.atleast_1d(array)))[0]]
        raise ArgumentError(f"{name}{place if array.ndim else ''} is not a finite 32-bit number")
    return array


def shaped(values: ArrayLike, name: str, shape: tuple[int, ...]) -> Floats:
    """The same, for an array that must have that shape."""
    array = finite(values, name)
    if array.shape != shape:
        raise ArgumentError(f"{name} has the shape {array.shape}, but needs {shape}")
    return array


def padded(matrices: Floats) -> Floats:
    """4 x 4 matrices from their top three rows."""
    result = np.empty((*matrices.shape[:-2], 4, 4), np.float32)
    result[..., :3, :] = matrices
    result[..., 3, :] = (0, 0, 0, 1)
    return result


def _from_rotation_vectors(vectors: NDArray[np.float64]) -> NDArray[np.float64]:
    angle = np.linalg.norm(vectors, axis=-1, keepdims=True)
    # sin(angle / 2) / angle, which has no hole at 0 as NumPy's sinc.
    scale = 0.5 * np.sinc(angle / (2 * np.pi))
    return np.concatenate([vectors * scale, np.cos(angle / 2)], axis=-1)


def _from_matrices(m: NDArray[np.float64], name: str) -> NDArray[np.float64]:
    """Shepperd's method. Each row of 4 q q^T is a multiple of q, and the largest is the surest."""
    if (np.linalg.det(m) <= 0).any():
        raise ArgumentError(f"{name} has a matrix that mirrors or flattens, and so is no rotation")
    transposed = np.swapaxes(m, -1, -2)
    trace = np.trace(m, axis1=-2, axis2=-1)
    products = np.empty((*m.shape[:-2], 4, 4))
    products[..., :3, :3] = m + transposed + (1 - trace)[..., None, None] * np.eye(3)
    products[..., 3, :3] = products[..., :3, 3] = (m - transposed)[..., [2, 0, 1], [1, 2, 0]]
    products[..., 3, 3] = 1 + trace
    largest = np.diagonal(products, axis1=-2, axis2=-1).argmax(axis=-1)
    return np.take_along_axis(products, largest[..., None, None], axis=-2)[..., 0, :]


def quaternions(
    values: ArrayLike, name: str, shape: tuple[int | str, ...], scalar_first: bool = False
) -> Floats:
    """Unit quaternions, from quaternions, rotation vectors or 3 x 3 matrices.

    `shape` is that of the array of rotations. A word in it stands for any length.
    """
    array = finite(values, name).astype(np.float64)
    form = array.shape[len(shape) :]
    fits = all(isinstance(side, str) or side == has for side, has in zip(shape, array.shape))
    if not fits or form not in ((4,), (3,), (3, 3)):
        sides = ", ".join(map(str, shape))
        raise ArgumentError(
            f"{name} has the shape {array.shape}, but needs ({sides}, 4) for quaternions, "
            f"({sides}, 3) for rotation vectors or ({sides}, 3, 3) for matrices"
        )
    if form == (3,):
        array = _from_rotation_vectors(array)
    elif form == (3, 3):
        array = _from_matrices(array, name)
    elif scalar_first:
        array = np.roll(array, -1, axis=-1)
    length = np.linalg.norm(array, axis=-1, keepdims=True)
    if (length == 0).any():
        raise ArgumentError(f"{name} has a quaternion of zeros, which is no rotation")
    unit: Floats = (array / length).astype(np.float32, order="C")
    return unit
