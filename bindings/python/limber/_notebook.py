"""A moving picture as a piece of HTML that needs nothing else. viewer.js draws it."""

from __future__ import annotations

import base64
import html
import importlib.resources
import json
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats
from ._contents import Contents
from ._cooked import Cooked
from ._data import Clip

_FRAME_RATE = 30
_MOTION_BYTES = 2 << 20  # a notebook keeps its outputs, so a long clip is cut short
_MOST_FACES = 200_000  # past this, the skeleton is shown alone
_MOST_WEIGHTS = 4

_PAGE = """<!doctype html><meta charset="utf-8"><style>
body {{ margin: 0; font: 13px system-ui, sans-serif; color: #333; background: #f3f2ef; }}
canvas {{ display: block; width: 480px; height: 360px; cursor: grab; touch-action: pan-y; }}
p {{ display: flex; gap: 8px; align-items: center; margin: 6px 10px; }}
span {{ overflow: hidden; white-space: nowrap; text-overflow: ellipsis; max-width: 55%; }}
button {{ width: 4.5em; }} input {{ flex: 1; min-width: 0; }}
</style><canvas width="960" height="720" role="img" aria-label="{caption}"></canvas>
<p><button>Pause</button><input type="range" value="0" aria-label="Frame"><span>{caption}</span></p>
<script>{script}
show({scene});</script>"""


class View:
    """What `Model.show` returns. A notebook displays it, and `html` is the same as a whole page."""

    def __init__(self, page: str, caption: str) -> None:
        self.html = page
        self._caption = caption

    def __repr__(self) -> str:
        return f"<limber.View {self._caption!r}>"

    def _repr_html_(self) -> str:
        # The frame keeps the script and the notebook out of each other's reach.
        return (
            f'<iframe sandbox="allow-scripts" width="480" height="396" style="border: 0" '
            f'title="{html.escape(self._caption)}" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def _packed(values: ArrayLike, dtype: str = "<f4") -> str:
    return base64.b64encode(np.asarray(values).astype(dtype).tobytes()).decode()


def _mesh(cooked: Cooked, matrices: Floats) -> dict[str, Any]:
    skin = cooked.skin
    weights = skin.weights[:, :_MOST_WEIGHTS]
    return {
        "vertices": _packed(skin.vertices),
        "faces": _packed(cooked.faces, "<i4"),
        "parts": cooked.parts,
        "binds": _packed(skin.binds[:, :_MOST_WEIGHTS], "<i4"),
        "weights": _packed(weights / weights.sum(axis=1, keepdims=True)),
        "matrices": _packed((matrices[:, skin.joints] @ skin.inverse_binds)[..., :3, :]),
    }


def make_view(
    contents: Contents,
    cooked: Cooked | None,
    clip: Clip | None,
    joint_matrices: Callable[[Clip | None, ArrayLike], Floats],
) -> View:
    """`cooked` is None for a model with no mesh, and `clip` for the rest pose."""
    cooked = cooked if cooked and 0 < len(cooked.faces) <= _MOST_FACES else None
    frame_bytes = 48 * len(cooked.skin.joints) if cooked else 12 * len(contents.parents)
    wanted = round(clip.seconds * _FRAME_RATE) + 1 if clip else 1
    count = max(min(wanted, _MOTION_BYTES // frame_bytes), 1)
    matrices = joint_matrices(clip, np.arange(count) / _FRAME_RATE)

    caption = f"{clip.name}, {clip.seconds:.2f} s" if clip else "the rest pose"
    if count < wanted:
        caption += f" (the first {count / _FRAME_RATE:.0f} s)"
    front = cooked.front if cooked else (0, 0, 1)
    scene: dict[str, Any] = {
        "frameCount": count,
        "frameRate": _FRAME_RATE,
        "heading": float(np.arctan2(front[0], front[2])),
    }
    if cooked:
        scene["mesh"] = _mesh(cooked, matrices)
    else:
        is_bone = np.array(contents.kinds) == "bone"
        scene["joints"] = _packed(matrices[..., :3, 3])
        scene["parents"] = np.where(is_bone[contents.parents], contents.parents, -1).tolist()
    script = importlib.resources.files("limber").joinpath("viewer.js").read_text("utf-8")
    page = _PAGE.format(caption=html.escape(caption), script=script, scene=json.dumps(scene))
    return View(page, caption)
