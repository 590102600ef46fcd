"""What the tests of the Python package share. They run against the installed wheel."""

from __future__ import annotations

import os
import tempfile
import unittest
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

import limber

PROJECT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LIMBER_BUILD", PROJECT / "build")).resolve()
MODELS = Path("/usr/share/assimp/models")

# The shoulder goes 10 along X and turns a quarter about Z, and then the elbow a quarter about X.
ARM = """HIERARCHY
ROOT shoulder { OFFSET 0 0 0 CHANNELS 4 Xposition Zrotation Xrotation Yrotation
  JOINT elbow { OFFSET 2 0 0 CHANNELS 1 Xrotation
    End Site { OFFSET 0 1 0 } } }
MOTION
Frames: 3
Frame Time: 0.5
0 0 0 0 0
10 90 0 0 0
10 90 0 0 90
"""

# Joints that are named and ordered as SMPL's are, which is not depth-first.
PERSON = {
    "pelvis": (-1, (0, 0.95, 0)),
    "left_hip": (0, (0.08, -0.08, 0)),
    "right_hip": (0, (-0.08, -0.08, 0)),
    "spine1": (0, (0, 0.12, 0)),
    "left_knee": (1, (0, -0.4, 0.01)),
    "right_knee": (2, (0, -0.4, 0.01)),
    "spine2": (3, (0, 0.13, 0)),
    "left_ankle": (4, (0, -0.4, -0.03)),
    "right_ankle": (5, (0, -0.4, -0.03)),
    "spine3": (6, (0, 0.06, 0)),
    "left_foot": (7, (0, -0.06, 0.12)),
    "right_foot": (8, (0, -0.06, 0.12)),
    "neck": (9, (0, 0.21, 0)),
    "left_collar": (9, (0.08, 0.12, 0)),
    "right_collar": (9, (-0.08, 0.12, 0)),
    "head": (12, (0, 0.09, 0.03)),
    "left_shoulder": (13, (0.1, 0.03, 0)),
    "right_shoulder": (14, (-0.1, 0.03, 0)),
    "left_elbow": (16, (0.26, 0, -0.01)),
    "right_elbow": (17, (-0.26, 0, -0.01)),
    "left_wrist": (18, (0.25, 0, 0.01)),
    "right_wrist": (19, (-0.25, 0, 0.01)),
}


def person() -> limber.Skeleton:
    joints = PERSON.values()
    return limber.Skeleton(PERSON, [joint[0] for joint in joints], [joint[1] for joint in joints])


def assert_near(actual: ArrayLike, expected: ArrayLike, reach: float = 1e-5) -> None:
    """Unlike NumPy's own, it does not broadcast or let NaN pass."""
    assert np.shape(actual) == np.shape(expected), (np.shape(actual), np.shape(expected))
    apart = np.abs(np.subtract(actual, expected)).max()
    assert apart <= reach, f"apart by {apart}"


class Case(unittest.TestCase):
    """Each test runs in a folder of its own, and a warning that it does not expect fails it."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, Path.cwd())
        os.chdir(folder.name)
        warnings.simplefilter("error")  # unittest puts the filters back
        Path("arm.bvh").write_text(ARM)
