#!/bin/sh
# build-libraries.sh PREFIX
# Debian packages neither cmocka nor meshoptimizer for mingw-w64, so this builds them from its
# source packages. It adds the libraries that are only headers, and changes nothing outside PREFIX.
set -eu
mkdir -p "$1"
prefix=$(cd "$1" && pwd)
project=$(cd "$(dirname "$0")/../.." && pwd)
work=$prefix/work
[ -e "$prefix/complete" ] && exit 0
rm -rf "$work"
mkdir -p "$work" "$prefix/include" "$prefix/lib/pkgconfig"
cd "$work"

build() {
    name=$1
    shift
    "$project/tools/unpack-source" "$name" "$name"
    cmake -S "$name" -B "$name-build" -Wno-dev --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_TOOLCHAIN_FILE="$project/cmake/mingw-w64.cmake" \
        -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib "$@"
    cmake --build "$name-build" --parallel 2 --target install >/dev/null
}
build cmocka -DBUILD_SHARED_LIBS=OFF -DWITH_EXAMPLES=OFF
build meshoptimizer

cp -R /usr/include/stb /usr/include/jsmn.h "$prefix/include"
printf 'Name: stb\nDescription: stb\nVersion: 0\nCflags: -I%s/include/stb\n' "$prefix" \
    >"$prefix/lib/pkgconfig/stb.pc"
cp /usr/x86_64-w64-mingw32/lib/libz.a "$prefix/lib"

cd "$prefix"
rm -rf "$work"
touch complete
