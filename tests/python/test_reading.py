"""From files to arrays."""

from __future__ import annotations

import base64
import json
import re
import subprocess
import sys
import unittest
from pathlib import Path

import numpy as np

import limber
from support import ARM, BUILD, MODELS, PROJECT, Case, assert_near

ROOT_HALF = 0.5**0.5


def write_morphing_triangle() -> str:
    """Its one morph lifts it by 1, and a clip takes the weight from 0 to 1 in two seconds."""
    arrays = [[0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 0, 1] * 3, [0, 2], [0, 1]]
    data = [np.array(array, "<f4").tobytes() for array in arrays]
    gltf = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "targets": [{"POSITION": 1}]}]}],
        "animations": [
            {
                "samplers": [{"input": 2, "output": 3}],
                "channels": [{"sampler": 0, "target": {"node": 0, "path": "weights"}}],
            }
        ],
        "buffers": [
            {"byteLength": len(part), "uri": "data:;base64," + base64.b64encode(part).decode()}
            for part in data
        ],
        "bufferViews": [{"buffer": i, "byteLength": len(part)} for i, part in enumerate(data)],
        "accessors": [
            {"bufferView": i, "componentType": 5126, "count": count, "type": kind}
            for i, (count, kind) in enumerate([(3, "VEC3")] * 2 + [(2, "SCALAR")] * 2)
        ],
    }
    Path("morph.gltf").write_text(json.dumps(gltf))
    return "morph.gltf"


class Joints(Case):
    def test_a_file_says_what_it_holds(self) -> None:
        arm = limber.load(Path("arm.bvh"))
        self.assertEqual(arm.joint_names[:2], ("shoulder", "elbow"))
        self.assertEqual(arm.parents.tolist(), [-1, 0, 1])
        self.assertEqual(arm.clips, (limber.Clip("arm", 0, 1, 2),))
        self.assertEqual(arm.clip("arm").times.tolist(), [0, 0.5, 1])
        self.assertTrue(arm.is_unitless)
        assert_near(arm.skeleton.offsets, [[0, 0, 0], [2, 0, 0], [0, 1, 0]])

    def test_positions_rotations_and_matrices(self) -> None:
        arm = limber.loads(ARM.encode(), "arm.bvh")
        assert_near(arm.joint_positions("arm")[:, 2], [[2, 1, 0], [9, 2, 0], [10, 2, 1]])
        assert_near(arm.joint_positions(0, 0.25)[1], [5 + 2 * ROOT_HALF, 2 * ROOT_HALF, 0])
        assert_near(arm.local_rotations(0, 1)[1], [ROOT_HALF, 0, 0, ROOT_HALF])
        assert_near(arm.local_rotations(0, 1, scalar_first=True)[0], [ROOT_HALF, 0, 0, ROOT_HALF])
        assert_near(arm.local_translations(0, 0.25)[0], [5, 0, 0])
        assert_near(arm.local_scales(0, 0.25), np.ones((3, 3)))
        quarter_turn = [[0, -1, 0, 10], [1, 0, 0, 2], [0, 0, 1, 0], [0, 0, 0, 1]]
        assert_near(arm.joint_matrices(-1, 0.5)[1], quarter_turn)

    def test_the_shape_of_the_times_leads(self) -> None:
        figure = limber.load("mannequin")
        joints, vertices = len(figure.joint_names), len(figure.weights)
        for shape in [(), (1,), (0,), (2, 3)]:
            times = np.full(shape, 0.3)
            self.assertEqual(figure.joint_positions("walk", times).shape, (*shape, joints, 3))
            self.assertEqual(figure.local_rotations("walk", times).shape, (*shape, joints, 4))
            self.assertEqual(figure.vertices("walk", times).shape, (*shape, vertices, 3))
            self.assertEqual(figure.foot_contacts("walk", times).shape, (*shape, 2))
        self.assertEqual(figure.joint_positions(None).shape, (joints, 3))

    def test_times_come_in_any_order_and_the_ends_hold(self) -> None:
        arm = limber.load("arm.bvh")
        times = np.array([[7, 0], [0.5, 0], [-3, 0]])[:, 0]  # not contiguous
        assert_near(arm.joint_positions(0, times), arm.joint_positions(0)[::-1], 0)

    def test_planted_feet_are_lower_than_lifted_ones(self) -> None:
        figure = limber.load("mannequin")
        self.assertEqual(
            figure.feet.tolist(), [figure.joint("left_foot"), figure.joint("RightFoot")]
        )
        planted = figure.foot_contacts("run")
        heights = figure.joint_positions("run")[:, figure.feet, 1]
        self.assertTrue(planted.any(axis=0).all() and not planted.all(axis=1).any())
        self.assertLess(heights[planted].mean() + 0.05, heights[~planted].mean())

    @unittest.skipUnless(MODELS.is_dir(), "needs assimp-testmodels")
    def test_motion_capture_agrees_with_numpy(self) -> None:
        benchmark = [sys.executable, str(PROJECT / "bindings/python/bench/bvh.py"), "--rounds=1"]
        printed = subprocess.check_output([*benchmark, str(MODELS / "BVH/01_01.bvh")], text=True)
        self.assertLess(float(re.findall(r"apart by (\S+)", printed)[0]), 1e-6)


class Skins(Case):
    def test_skinning_in_numpy_gives_the_same_vertices(self) -> None:
        figure = limber.load("mannequin")
        skin = figure.skin
        matrices = figure.joint_matrices("run", 0.2)[skin.joints] @ skin.inverse_binds
        blended = (matrices[skin.binds] * skin.weights[..., None, None]).sum(axis=1)
        expected = (blended[:, :3, :3] * skin.vertices[:, None]).sum(axis=-1) + blended[:, :3, 3]
        assert_near(figure.vertices("run", [0.1, 0.2])[1], expected)

        assert_near(figure.weights.sum(axis=1), np.ones(len(expected)))
        hand = figure.joint("left_hand")
        held = figure.vertices("run", 0.2)[figure.weights[:, hand] > 0.9]
        assert_near(held.mean(axis=0), figure.joint_positions("run", 0.2)[hand], 0.15)

    def test_the_command_line_gives_the_same_surface(self) -> None:
        options = ["--clip", "wave", "--time", "0.7", "-o", "wave.obj"]
        subprocess.run([str(BUILD / "bin/limber"), "pose", "mannequin", *options], check=True)
        lines = [line.split() for line in Path("wave.obj").read_text().splitlines()]
        figure = limber.load("mannequin")
        for keyword, ours in ("v", figure.vertices), ("vn", figure.normals):
            theirs = np.array([line[1:] for line in lines if line[0] == keyword], float)
            assert_near(ours("wave", 0.7), theirs, 2e-4 if keyword == "v" else 1e-2)
        faces = [[int(w.split("/")[0]) - 1 for w in line[1:]] for line in lines if line[0] == "f"]
        self.assertEqual(figure.faces.tolist(), faces)
        self.assertEqual(figure.meshes[-1].vertices.stop, len(figure.weights))

    def test_morphs_move_vertices(self) -> None:
        limber.load(write_morphing_triangle()).save("morph.limber")
        for path in "morph.gltf", "morph.limber":
            triangle = limber.load(path)
            self.assertEqual(len(triangle.morph_names), 1)
            assert_near(triangle.morph_weights(0, [0, 1]), [[0.0], [0.5]], 1e-3)
            assert_near(triangle.vertices(0, [0, 1])[..., 2], [[0.0] * 3, [0.5] * 3], 1e-3)

    def test_a_skeleton_has_no_surface(self) -> None:
        arm = limber.load("arm.bvh")
        self.assertEqual(arm.vertices(0, 0).shape, (0, 3))
        self.assertEqual((arm.faces.shape, arm.weights.shape, arm.uvs), ((0, 3), (0, 3), None))
        self.assertEqual(arm.foot_contacts(0).shape, (3, 0))

    @unittest.skipUnless(MODELS.is_dir(), "needs assimp-testmodels")
    def test_the_wheel_carries_its_libraries(self) -> None:
        self.assertEqual(len(limber.load(MODELS / "OFF/Cube.off").faces), 12)  # through Assimp
        mapped = re.findall(r"/\S*lib(?:assimp|meshopt)\S*", Path("/proc/self/maps").read_text())
        folders = {Path(library).parent for library in mapped}
        self.assertEqual(folders, {Path(limber.__file__).resolve().parent / "libs"})
