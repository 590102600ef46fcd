"""From arrays to characters and files."""

from __future__ import annotations

import warnings

import numpy as np
from numpy.typing import NDArray

import limber
from support import PERSON, Case, assert_near, person

Numbers = NDArray[np.float64]


def rodrigues(vectors: Numbers) -> Numbers:
    angle = np.linalg.norm(vectors, axis=-1)[..., None, None]
    cross = np.cross(np.eye(3), vectors[..., None, :] / angle)
    matrices: Numbers = np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross
    return matrices


def raising_an_arm() -> tuple[Numbers, Numbers]:
    """In a second the left arm goes from level to straight up, and the body a metre forwards."""
    rotations = np.zeros((31, len(PERSON), 3))
    rotations[:, list(PERSON).index("left_shoulder"), 2] = np.linspace(0, np.pi / 2, 31)
    return rotations, np.linspace((0, 0.95, 0), (0, 0.95, 1), 31)


class FromArrays(Case):
    def test_every_form_of_rotation_in_the_skeletons_own_order(self) -> None:
        skeleton = person()
        random = np.random.default_rng(1)
        vectors = random.normal(size=(20, len(skeleton), 3)) * 2
        vectors[0, :3] = np.pi * np.eye(3)  # half turns, where a matrix's trace says least
        roots = random.normal(size=(20, 3))
        matrices = rodrigues(vectors)
        rotations, expected = [matrices[:, 0]], [roots]
        for joint, parent in list(enumerate(skeleton.parents))[1:]:
            expected.append(expected[parent] + rotations[parent] @ skeleton.offsets[joint])
            rotations.append(rotations[parent] @ matrices[:, joint])

        angles = np.linalg.norm(vectors, axis=-1, keepdims=True)
        axes, scalars = np.sin(angles / 2) * vectors / angles, np.cos(angles / 2)
        forms = [vectors, matrices, 3 * np.dstack([axes, scalars]), np.dstack([scalars, axes])]
        for form in forms:
            motion = limber.from_arrays(
                skeleton, form, root_positions=roots, frame_rate=20, scalar_first=form is forms[-1]
            )
            self.assertEqual(motion.joint_names, skeleton.names)
            self.assertEqual(motion.parents.tolist(), skeleton.parents.tolist())
            assert_near(motion.joint_positions("motion"), np.stack(expected, axis=1))
        self.assertEqual(motion.joint("left_hand"), skeleton.names.index("left_wrist"))

    def test_a_clip_comes_back_as_it_went_out(self) -> None:
        figure = limber.load("mannequin")
        run = figure.clip("run")
        rotations, translations = figure.local_rotations(run), figure.local_translations(run)
        again = figure.add_clip(
            "run.2", rotations, translations=translations, frame_rate=run.frame_rate
        )
        self.assertEqual(again.name, "run.2")
        assert_near(figure.vertices(again, 0.2), figure.vertices(run, 0.2))

    def test_a_motion_is_retargeted_and_saved(self) -> None:
        rotations, roots = raising_an_arm()
        figure = limber.load("mannequin")
        figure.add_clip("raise", rotations, root_positions=roots, frame_rate=30, skeleton=person())
        shoulder, elbow = figure.joint("left_upper_arm"), figure.joint("left_forearm")
        positions = figure.joint_positions("raise", [0, 1])
        arms = positions[:, elbow] - positions[:, shoulder]
        assert_near(arms / np.linalg.norm(arms, axis=1)[:, None], [[1, 0, 0], [0, 1, 0]], 0.1)
        assert_near(positions[1, 0] - positions[0, 0], [0, 0, 1], 0.1)

        figure.edit("clips", "raise")
        for path in "out.glb", "out.limber", "out.bvh":
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # of what a format cannot hold
                figure.save(path)
            saved = limber.load(path)
            at = saved.joint_positions(0, [0, 1])[:, saved.joint(figure.joint_names[elbow])]
            assert_near(at / at[0, 1], positions[:, elbow] / positions[0, elbow, 1], 1e-3)

    def test_a_model_gives_its_clips_as_its_file_would(self) -> None:
        rotations, roots = raising_an_arm()
        limber.from_arrays(person(), rotations, root_positions=roots, frame_rate=30).save("up.bvh")
        by_file = limber.load("mannequin", clips=["up.bvh"])
        by_model = limber.load("mannequin")
        self.assertEqual([clip.name for clip in by_model.add_clips(limber.load("up.bvh"))], ["up"])
        assert_near(by_model.joint_positions("up"), by_file.joint_positions("up"), 0)

    def test_a_bvh_file_gets_the_clip_that_was_added(self) -> None:
        arm = limber.load("arm.bvh")
        arm.add_clip("still", np.zeros((5, 3, 3)), frame_rate=4)
        arm.save("still.bvh")
        self.assertEqual(limber.load("still.bvh").clip(0).frame_count, 5)

    def test_an_edit_shows_in_everything(self) -> None:
        figure = limber.load("mannequin")
        joints, vertices = figure.joint_positions("walk"), figure.vertices("walk", 0.3)
        figure.edit("scale", 2)
        assert_near(figure.joint_positions("walk"), 2 * joints)
        assert_near(figure.vertices("walk", 0.3), 2 * vertices)
