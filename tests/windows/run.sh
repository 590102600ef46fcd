#!/bin/sh
# run.sh [BUILD]
# Cross-compiles the libraries, their tests and the Direct3D 11 player into BUILD/windows, and runs
# them under Wine: with mingw-w64, and with Clang in Microsoft's mode.
# BUILD is a configured native build, which gives the model and OpenGL's frames.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
project=$(cd "$here/../.." && pwd)
native=$(cd "${1:-$project/build}" && pwd)
windows=$native/windows
libraries=$windows/libraries

"$here/msvc/build" "$windows/msvc"
"$here/build-libraries.sh" "$libraries"
cmake --build "$native" --parallel 2 --target limber_cli compare_silhouettes
export PKG_CONFIG_LIBDIR="$libraries/lib/pkgconfig"
cmake -S "$project" -B "$windows/build" \
    -DCMAKE_TOOLCHAIN_FILE="$project/cmake/mingw-w64.cmake" -DCMAKE_FIND_ROOT_PATH="$libraries" \
    -DLIMBER_WERROR=ON -DLIMBER_ASSERTIONS=ON
cmake --build "$windows/build" --parallel 2 --target limber-d3d11 base_tests runtime_tests \
    anim_tests gpu_tests opening_tests limber_runtime_shared limber_import_shared

export WINEPREFIX="$windows/wine" WINEPATH="$libraries/bin" WINEDEBUG=-all
export WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
xvfb-run --auto-servernum --server-args="-screen 0 1280x720x24" "$here/check.sh" "$native"
