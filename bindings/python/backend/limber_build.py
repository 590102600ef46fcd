"""Builds the wheel with CMake. It is a PEP 517 backend that needs no other package.

As a script: limber_build.py BUILD OUTPUT packs the module that CMake has made in the folder BUILD.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[3]
PACKAGE = PROJECT / "bindings/python/limber"
MODULE = "_native.abi3.so"

# Every Linux with Python has these, and a second copy would do harm. All else goes into the wheel.
SYSTEM_LIBRARIES = re.compile(r"(ld-.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z))\.so")

SOURCES = (
    "CMakeLists.txt",
    "LICENSE",
    "bindings/python",
    "cmake",
    "docs/python.md",
    "include",
    "pyproject.toml",
    "src",
)


def version() -> str:
    return str(
        re.findall(r'LMB_VERSION "(.*)"', (PROJECT / "include/limber/base.h").read_text())[0]
    )


def metadata() -> bytes:
    fields = (
        "Metadata-Version: 2.1\n"
        "Name: limber\n"
        f"Version: {version()}\n"
        "Summary: Characters and motion capture as NumPy arrays, and back again\n"
        "License: MIT\n"
        "Requires-Python: >=3.9\n"
        "Requires-Dist: numpy>=1.21\n"
    )
    return fields.encode()


def files_in(path: Path) -> list[Path]:
    found = [path] if path.is_file() else sorted(path.rglob("*"))
    return [file for file in found if file.is_file() and "__pycache__" not in file.parts]


def needed_libraries(module: Path) -> dict[str, Path]:
    """By the names under which they are loaded."""
    if sys.platform != "linux":
        return {}
    listing = subprocess.run(["ldd", module], check=True, capture_output=True, text=True).stdout
    found = re.findall(r"^\s*(\S+) => (/.*) \(0x", listing, re.MULTILINE)
    return {name: Path(path).resolve() for name, path in found if not SYSTEM_LIBRARIES.match(name)}


def licence_of(library: Path) -> Path | None:
    """Debian's, if the library is from one of its packages."""
    if not shutil.which("dpkg-query"):
        return None
    query = ["dpkg-query", "--search", f"*/{library.name}"]
    answer = subprocess.run(query, check=False, capture_output=True, text=True).stdout
    package = answer.split(":")[0]
    licence = Path("/usr/share/doc", package, "copyright")
    return licence if package and licence.is_file() else None


def wheel_contents(module: Path, info: str) -> Iterator[tuple[str, Path]]:
    for file in files_in(PACKAGE):
        yield f"limber/{file.relative_to(PACKAGE).as_posix()}", file
    yield f"limber/{MODULE}", module
    yield f"{info}/LICENSE", PROJECT / "LICENSE"
    for name, library in needed_libraries(module).items():
        yield f"limber/libs/{name}", library
        licence = licence_of(library)
        if licence:
            yield f"{info}/licenses/{name}.txt", licence
        else:
            print(f"The wheel has {name} without its licence. Add that before you hand it on.")


def pack(build: Path, output: Path) -> str:
    """Returns the name of the wheel."""
    tag = "cp39-abi3-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"limber-{version()}.dist-info"
    files = {name: path.read_bytes() for name, path in wheel_contents(build / "lib" / MODULE, info)}
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: limber_build\nRoot-Is-Purelib: false\nTag: {tag}\n"
    ).encode()
    record = ""
    for name, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
        record += f"{name},sha256={digest},{len(data)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = output / f"limber-{version()}-{tag}.whl"
    output.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)  # with a fixed date, so that builds repeat
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel.name


def compile_module(build: Path) -> None:
    if not shutil.which("cmake"):
        sys.exit("limber needs CMake and a C compiler. On Debian, `make python` installs them.")
    configure = ["cmake", "-S", str(PROJECT), "-B", str(build), f"-DLIMBER_PYTHON={sys.executable}"]
    if not (build / "CMakeCache.txt").exists():  # a folder that is in use keeps its options
        configure += ["-DLIMBER_PROGRAMS=OFF", "-DLIMBER_TESTS=OFF", "-DLIMBER_INSTALL=OFF"]
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 2)
    make = ["cmake", "--build", str(build), "--target", "limber_python", "--parallel", jobs]
    if subprocess.call(configure) or subprocess.call(make):
        sys.exit(
            "limber could not be built. The lines above say what it lacks. "
            "On Debian, `tools/install-packages python` installs all that it needs."
        )


def build_wheel(
    wheel_directory: str,
    config_settings: dict[str, str] | None = None,
    metadata_directory: str | None = None,
) -> str:
    """The setting `build-dir` names a build folder to keep, so that the next build is quick."""
    with tempfile.TemporaryDirectory() as scratch:
        build = Path((config_settings or {}).get("build-dir", scratch))
        compile_module(build)
        return pack(build, Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    root = f"limber-{version()}"
    with tarfile.open(Path(sdist_directory, f"{root}.tar.gz"), "w:gz") as archive:
        for file in (file for source in SOURCES for file in files_in(PROJECT / source)):
            archive.add(file, f"{root}/{file.relative_to(PROJECT).as_posix()}")
        entry = tarfile.TarInfo(f"{root}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return f"{root}.tar.gz"


if __name__ == "__main__":
    folder, output_folder = map(Path, sys.argv[1:])
    print("The wheel is", output_folder / pack(folder, output_folder))
