"""Each page's Python, run in order as one program, with stand-ins for the files that it names."""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import limber
from support import BUILD, PROJECT, Case


def python_blocks(page: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        command = ["awk", "-v", f"to={folder}", "-f", str(PROJECT / "tests/docs/blocks.awk")]
        names = subprocess.check_output([*command, str(page)], text=True).split()
        return [Path(folder, name).read_text() for name in names if name.endswith(".python")]


class Docs(Case):
    def test_every_block_runs(self) -> None:
        shutil.copytree(BUILD / "tests/docs/stand-ins", ".", dirs_exist_ok=True)
        run = set()
        for page in PROJECT / "README.md", *sorted((PROJECT / "docs").rglob("*.md")):
            blocks = python_blocks(page)
            if blocks:
                Path("page.py").write_text("".join(blocks))
                done = subprocess.run([sys.executable, "page.py"], capture_output=True, text=True)
                self.assertEqual(done.returncode, 0, f"{page}:\n{done.stderr}")
                run.add(page.name)
        self.assertLessEqual({"README.md", "python.md"}, run)

    def test_the_page_names_all_that_is_public(self) -> None:
        page = (PROJECT / "docs/python.md").read_text()
        for name in *limber.__all__, *(name for name in dir(limber.Model) if name[0] != "_"):
            self.assertRegex(page, rf"[`.]{name}\b")
