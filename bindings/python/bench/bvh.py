"""Times reading a BVH file and computing all its joint positions, with limber and with NumPy."""

from __future__ import annotations

import argparse
import time
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np
from numpy.typing import NDArray

import limber

Numbers = NDArray[np.float64]


class Joint(NamedTuple):
    parent: int
    offset: list[float]
    channels: list[str]


def read_bvh(path: Path) -> tuple[list[Joint], Numbers]:
    """The numbers are read by np.loadtxt, which is in C, and is the fastest way that NumPy has."""
    hierarchy, motion = path.read_text().split("MOTION")
    joints: list[Joint] = []
    open_joints = [-1]
    for keyword, *words in filter(None, map(str.split, hierarchy.splitlines())):
        if keyword == "{":
            joints.append(Joint(open_joints[-1], [], []))
            open_joints.append(len(joints) - 1)
        elif keyword == "}":
            open_joints.pop()
        elif keyword == "OFFSET":
            joints[-1].offset.extend(map(float, words))
        elif keyword == "CHANNELS":
            joints[-1].channels.extend(words[1:])
    return joints, np.loadtxt(motion.strip().splitlines()[2:], ndmin=2)


def rotations_about(axis: int, degrees: Numbers) -> Numbers:
    radians = np.radians(degrees)
    a, b = (axis + 1) % 3, (axis + 2) % 3
    matrices = np.zeros((len(degrees), 3, 3))
    matrices[:, axis, axis] = 1
    matrices[:, a, a] = matrices[:, b, b] = np.cos(radians)
    matrices[:, b, a] = np.sin(radians)
    matrices[:, a, b] = -matrices[:, b, a]
    return matrices


def with_numpy(path: Path) -> Numbers:
    """Forward kinematics joint by joint, each for all frames at once."""
    joints, motion = read_bvh(path)
    columns = iter(motion.T)
    positions = np.empty((len(motion), len(joints), 3))
    rotations: list[Numbers] = []
    for index, (parent, offset, channels) in enumerate(joints):
        above = rotations[parent] if parent >= 0 else np.tile(np.eye(3), (len(motion), 1, 1))
        translation = np.tile(offset, (len(motion), 1))
        rotation = above
        for channel, column in zip(channels, columns):
            axis = "XYZ".index(channel[0])
            if channel[1:] == "position":
                translation[:, axis] = column
            else:
                rotation = rotation @ rotations_about(axis, column)
        rotations.append(rotation)
        positions[:, index] = np.einsum("fij,fj->fi", above, translation)
        if parent >= 0:
            positions[:, index] += positions[:, parent]
    return positions


def with_limber(path: Path) -> NDArray[np.float32]:
    return limber.load(path).joint_positions(0)


def milliseconds(work: Callable[[Path], object], path: Path) -> float:
    start = time.process_time()
    work(path)
    return 1000 * (time.process_time() - start)


def compare(path: Path, round_count: int) -> None:
    """The two take turns, and the best round of each counts."""
    expected = with_numpy(path)
    apart = np.abs(with_limber(path) - expected).max() / np.abs(expected).max()
    rounds = [
        (milliseconds(with_numpy, path), milliseconds(with_limber, path))
        for _ in range(round_count)
    ]
    theirs, ours = np.min(rounds, axis=0)
    print(
        f"{path.name}: {expected.shape[0]} frames of {expected.shape[1]} joints; "
        f"NumPy {theirs:.1f} ms, limber {ours:.2f} ms, {theirs / ours:.1f} times as fast; "
        f"apart by {apart:.0e} of the largest coordinate"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--rounds", type=int, default=20)
    arguments = parser.parse_args()
    for file in arguments.files:
        compare(file, arguments.rounds)
