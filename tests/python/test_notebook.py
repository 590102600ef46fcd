"""The moving picture, in a real browser if there is one."""

from __future__ import annotations

import html
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

import numpy as np

import limber
from support import Case

# Draws two frames, and says how many pixels each covers and how many differ.
PROBE = """<script>
const [a, b] = [0, 9].map((frame) => {
    document.querySelector('input').value = frame;
    document.querySelector('input').oninput();
    return new Uint32Array(context.getImageData(0, 0, width, height).data.buffer);
});
const count = (test) => a.filter(test).length;
document.body.textContent = `solid ${count((p) => p >>> 24 == 255 && (p & 255) < 200)} ` +
    `moved ${count((p, i) => p != b[i])}`;
</script>"""


def run_in_chromium(page: str) -> str:
    Path("page.html").write_text(page)
    options = ["--headless", "--disable-gpu", "--disable-background-networking", "--no-first-run"]
    options += ["--disable-component-update", f"--user-data-dir={Path('profile').resolve()}"]
    options += ["--no-sandbox"] if os.geteuid() == 0 else []
    command = ["chromium", *options, "--dump-dom", Path("page.html").resolve().as_uri()]
    return subprocess.run(command, check=True, capture_output=True, text=True, timeout=300).stdout


class Notebook(Case):
    def test_names_stay_text_and_nothing_is_fetched(self) -> None:
        arm = limber.load("arm.bvh")
        arm.add_clip('"></iframe></script><img src=x>', np.zeros((2, 3, 3)), frame_rate=1)
        shown = arm._repr_html_() or ""
        self.assertEqual(re.findall(r"</?\w+", shown), ["<iframe", "</iframe"])
        page = html.unescape(re.findall(r'srcdoc="(.*)"', shown, re.DOTALL)[0])
        self.assertIn("&lt;img src=x&gt;", page)
        self.assertNotRegex(page, r"<img|https?:")

    def test_a_long_clip_is_cut_short_and_says_so(self) -> None:
        figure = limber.load("mannequin")
        figure.edit("clips", "walk")
        figure.edit("retime", "walk=0.005")
        page = figure.show("walk").html
        self.assertLess(len(page), 4 << 20)
        self.assertIn("(the first", page)

    @unittest.skipUnless(shutil.which("chromium"), "needs Chromium")
    def test_a_mesh_and_a_skeleton_are_drawn_and_move(self) -> None:
        for view in limber.load("mannequin").show("run"), limber.load("arm.bvh").show(0):
            counts = re.findall(
                r"<body>solid (\d+) moved (\d+)", run_in_chromium(view.html + PROBE)
            )
            self.assertGreater(min(map(int, counts[0])), 2000)
