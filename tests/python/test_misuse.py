"""Whatever a user passes gives a result or an exception, and leaves the model whole."""

from __future__ import annotations

import contextlib
import gc
import itertools
import os
import pickle
import signal
import sys
import threading
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Callable

import numpy as np

import limber
from support import ARM, PERSON, Case, assert_near, person


def resident_bytes() -> int:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")


class Errors(Case):
    def test_exceptions_have_limbers_words_and_pythons_kinds(self) -> None:
        with self.assertRaisesRegex(FileNotFoundError, r"^nothing\.fbx: cannot open"):
            limber.load("nothing.fbx")
        with self.assertRaisesRegex(limber.FormatError, r"^cut\.bvh: line 10: the file is cut off"):
            limber.loads(ARM[:-6].encode(), "cut.bvh")
        with self.assertRaisesRegex(limber.FileError, "the only folder"):
            limber.load("arm.bvh", only_from=os.path.dirname(__file__))
        arm = limber.load("arm.bvh")
        with self.assertRaisesRegex(KeyError, r"^arm\.bvh: has no clip 'arms'; did you mean 'arm'"):
            arm.joint_positions("arms", 0)
        with self.assertRaisesRegex(IndexError, "has no clip 1"):
            arm.vertices(1, 0)
        with self.assertRaisesRegex(ValueError, r"times\[1\] is not a finite"):
            arm.joint_positions(0, [0, np.nan])
        with self.assertRaisesRegex(ValueError, r"\(2, 4, 4\), but needs \(frames, 3, 4\)"):
            arm.add_clip("a", np.ones((2, 4, 4)), frame_rate=30)
        with self.assertRaisesRegex(ValueError, "quaternion of zeros"):
            arm.add_clip("a", np.zeros((2, 3, 4)), frame_rate=30)
        with self.assertRaisesRegex(limber.FormatError, "its own ancestor"):
            limber.from_arrays(
                limber.Skeleton(["a"], [0], [[0, 0, 0]]), [[[0, 0, 0]]], frame_rate=1
            )
        with self.assertRaisesRegex(limber.ArgumentError, "from itself"):
            arm.add_clips(arm)
        with self.assertRaisesRegex(OSError, "cannot write"):
            arm.save("nowhere/a.glb")
        with self.assertRaisesRegex(TypeError, "cannot be pickled"):
            pickle.dumps(arm)

    def test_a_warning_has_its_code_and_points_at_the_caller(self) -> None:
        with self.assertWarnsRegex(limber.LimberWarning, "says 4, but there are 3") as caught:
            limber.loads(ARM.replace("Frames: 3", "Frames: 4").encode(), "arm.bvh")
        self.assertEqual(vars(caught.warning)["code"], "frame-count-wrong")
        self.assertEqual(caught.filename, __file__)

    def test_any_value_in_any_place(self) -> None:
        arm = limber.load("arm.bvh")
        skeleton, keys = arm.skeleton, np.ones((2, 3, 4))
        clip = {"rotations": keys, "frame_rate": 30, "translations": None, "root_positions": None}
        calls: list[tuple[Callable[..., object], dict[str, Any]]] = [
            (limber.load, {"path": "arm.bvh", "clips": (), "joint_map": None, "tolerance": 0}),
            (limber.load, {"path": "arm.bvh", "only_from": None, "progress": None}),
            (limber.loads, {"data": ARM.encode(), "name": "a.bvh"}),
            (limber.from_arrays, {"skeleton": skeleton, "name": "a", **clip}),
            (
                limber.Skeleton,
                {"names": ["a"], "parents": [-1], "offsets": [[0, 0, 0]], "kinds": None},
            ),
            (arm.add_clip, {"name": "a", "skeleton": None, **clip}),
            (arm.add_clips, {"other": "arm.bvh"}),
            (arm.joint_matrices, {"clip": 0, "times": 0}),
            (arm.foot_contacts, {"clip": 0, "times": 0}),
            (arm.vertices, {"clip": 0, "time": 0}),
            (arm.joint, {"name": "elbow"}),
            (arm.show, {"clip": 0}),
            (arm.edit, {"name": "resample", "value": 2}),
            (arm.save, {"path": "a.glb", "textures": None, "compress": False}),
        ]
        values: list[object] = [
            None,
            -1,
            2**70,
            1e38,
            1e-44,
            np.nan,
            np.inf,
            1j,
            "",
            "a\0b",
            "\udc80",
        ]
        values += [b"\xff", "x" * 9000, [], [[1], []], [None], {}, object(), len, keys * 1e38]
        values += [
            keys[:0],
            keys[:, :, :3],
            keys.astype(">f2"),
            keys.T,
            np.full((2, 3, 3, 3), 3e38),
        ]
        warnings.simplefilter("ignore")
        for (call, good), value in itertools.product(calls, values):
            for name in good:
                with contextlib.suppress(limber.Error, TypeError, ValueError, OverflowError):
                    call(**{**good, name: value})
        assert_near(arm.joint_positions(0, 1)[2], [10, 2, 1])

    def test_a_closed_model_refuses_and_its_arrays_stay(self) -> None:
        with limber.load("mannequin") as figure:
            faces, copy = figure.faces, figure.faces.copy()
        figure.close()
        for use in (
            lambda: figure.faces,
            lambda: figure.joint_positions(0, 0),
            lambda: figure.save("a.glb"),
            lambda: limber.load("arm.bvh").add_clips(figure),
        ):
            self.assertRaisesRegex(ValueError, "the model is closed", use)
        assert_near(faces, copy, 0)
        self.assertIn("closed", repr(figure))

    def test_a_model_is_freed_with_its_last_reference(self) -> None:
        figure = limber.load("arm.bvh")
        figure.show(0)
        figure.vertices(0)
        reference = weakref.ref(figure)
        del figure
        self.assertIsNone(reference())

    def test_a_thousand_loads_take_no_more_memory(self) -> None:
        figure = limber.load("mannequin")
        figure.edit("clips", "wave")
        figure.edit("cut", "wave=wave:0:0.1")
        figure.save("figure.limber")

        def load_many(count: int) -> int:
            for _ in range(count):
                model = limber.load("figure.limber")
                model.vertices(0, 0.1)
                limber.load("arm.bvh", clips="arm.bvh", progress=ignore).joint_positions(0)
                self.assertRaises(limber.Error, model.joint_positions, "nothing")
                self.assertRaises(limber.Error, limber.loads, b"HIERARCHY", "a.bvh")
            gc.collect()
            return resident_bytes()

        def ignore(*_: object) -> None:
            pass

        before = load_many(100), sys.getallocatedblocks()
        self.assertLess(load_many(1000) - before[0], 1 << 20)
        self.assertLess(sys.getallocatedblocks() - before[1], 500)


class LongWork(Case):
    def retarget(self, figure: limber.Model, progress: Callable[..., object] | None = None) -> None:
        rotations = np.zeros((200, len(PERSON), 3))
        figure.add_clip("new", rotations, frame_rate=30, skeleton=person(), progress=progress)

    def test_progress_is_heard_and_an_exception_cancels(self) -> None:
        figure = limber.load("mannequin")
        clips = figure.clips
        with self.assertRaises(ZeroDivisionError):
            self.retarget(figure, lambda *_: 1 / 0)
        # A job in the background starts with Ctrl-C ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            self.retarget(figure, lambda *_: signal.raise_signal(signal.SIGINT))
        self.assertEqual(figure.clips, clips)
        heard: list[object] = []
        self.retarget(figure, lambda *report: heard.append(report))
        self.assertEqual(heard[0], ("retargeting", "new", 0))

    def test_a_model_that_is_half_changed_says_so(self) -> None:
        figure = limber.load("mannequin")
        self.assertRaises(ZeroDivisionError, figure.edit, "reduce", 1, progress=lambda *_: 1 / 0)
        self.assertRaisesRegex(ValueError, "stopped half way", figure.joint_positions, "walk")

    def test_a_callback_cannot_pull_the_model_away(self) -> None:
        figure = limber.load("mannequin")
        for use in lambda *_: figure.joint_positions(0), lambda *_: figure.edit("no-meshes"):
            self.assertRaisesRegex(
                RuntimeError, "while limber is working", self.retarget, figure, use
            )
        self.assertRaisesRegex(
            ValueError, "closed", self.retarget, figure, lambda *_: figure.close()
        )

    def test_other_threads_run_meanwhile(self) -> None:
        """With so long an interval, the lock changes hands only when its holder lets go of it."""
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        figure = limber.load("mannequin")
        figure.vertices(0, 0)
        works: list[Callable[[], object]] = [
            lambda: limber.load("mannequin"),
            lambda: figure.joint_positions(0, 0),
            lambda: figure.vertices(0, 0),
        ]
        for work in works:
            go, has_run = threading.Event(), threading.Event()
            thread = threading.Thread(target=lambda a, b: a.wait() and b.set(), args=(go, has_run))
            thread.start()
            go.set()
            self.assertTrue(any(work() is not None and has_run.is_set() for _ in range(100_000)))
            thread.join()

    def test_threads_read_change_and_close_one_model(self) -> None:
        figure, other = limber.load("mannequin"), limber.load("mannequin")
        for model in figure, other:
            model.edit("clips", "walk")
        expected = figure.vertices(0, 0.4), figure.joint_positions(0)

        def work(step: int) -> None:
            try:
                if step == 150:
                    figure.close()
                elif step % 50 < 2:
                    (figure, other)[step % 2].add_clips((other, figure)[step % 2])
                assert_near(figure.vertices(0, 0.4), expected[0], 0)
                assert_near(figure.joint_positions(0), expected[1], 0)
            except limber.ArgumentError as error:
                self.assertIn("closed", str(error))

        with ThreadPoolExecutor(6) as pool:
            list(pool.map(work, range(160)))
