"""Characters and motion capture as NumPy arrays, and back again.

    model = limber.load("hero.fbx", clips=["walk.bvh"])
    positions = model.joint_positions("walk", times)  # times x joints x 3

Space is right-handed with Y up. Lengths are in metres, unless the file has no unit. Times are
in seconds. Quaternions are x, y, z, w. Matrices multiply column vectors.
"""

from . import _native
from ._data import Clip, Mesh, Skeleton, Skin
from ._errors import (
    ArgumentError,
    Error,
    FileError,
    FormatError,
    LimberWarning,
    LimitError,
    MissingFileError,
    NotFoundError,
)
from ._loading import from_arrays, load, loads
from ._model import Model
from ._notebook import View

__version__: str = _native.VERSION

__all__ = [
    "ArgumentError",
    "Clip",
    "Error",
    "FileError",
    "FormatError",
    "LimberWarning",
    "LimitError",
    "Mesh",
    "MissingFileError",
    "Model",
    "NotFoundError",
    "Skeleton",
    "Skin",
    "View",
    "from_arrays",
    "load",
    "loads",
]
