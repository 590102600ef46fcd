#!/bin/sh
# check.sh BUILD: the part of run.sh that needs a display and Wine.
set -eu
self=$(realpath "$0")
native=$1
player=$native/windows/build/bin/limber-d3d11.exe
mkdir -p "$native/windows/frames"
cd "$native/windows/frames"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Wine's services outlive the program that starts them, and would hold its output open.
trap 'wineserver --kill || true' EXIT
mkdir -p "$WINEPREFIX"
wineserver --persistent </dev/null >/dev/null 2>&1
wineboot </dev/null >/dev/null 2>&1

"$(dirname "$self")/msvc/check" "$native/windows/msvc" "$native/bin/limber"

echo "== The tests, as Windows programs"
(cd ../build && ctest --output-on-failure --no-tests=error --label-regex '^(base|runtime|anim|gpu|opening)$')

echo "== Direct3D's silhouettes against OpenGL's"
"$native/bin/limber" convert mannequin -o mannequin.limber
compare() {
    name=$1
    shift
    printf '%s: ' "$name"
    wine "$player" mannequin.limber "$@" -o "$name.bmp"
    "$native/tests/compare_silhouettes" mannequin.limber "$@" -o "$name.bmp" || fail "$name"
}
compare run --clip run --time 0.21
compare wave --clip wave --time 0.9 --size 400x600
compare crowd --crowd 36 --time 2.5 --size 1920x1080
printf 'another time, which must not match: '
status=0
"$native/tests/compare_silhouettes" mannequin.limber --clip run --time 0.24 -o run.bmp || status=$?
[ $status = 1 ] || fail "the comparison cannot tell two poses apart"

echo "== Refusals"
refuse() {
    expected=$1
    shift
    status=0
    wine "$player" "$@" -o refused.bmp || status=$?
    [ $status = "$expected" ] || fail "$* ended with status $status"
}
refuse 2 mannequin.limber --crowd 0
refuse 2 mannequin.limber --crowd 99999999999
refuse 1 mannequin.limber --clip none
refuse 1 run.bmp

echo "== The keys"
await_title() {
    timeout 60 xdotool search --sync --name "^limber: $1\$" || fail "no window is titled \"$1\""
}
press() {
    xdotool key "$1"
    await_title "$2" >/dev/null
}
timeout 300 wine "$player" mannequin.limber --clip walk --size 480x360 &
running=$!
window=$(await_title "walk, speed 1.00")
xdotool mousemove --window "$window" 50 50 click 1
press Right "run, speed 1.00"
press Up "run, speed 1.25"
press space "run, speed 1.25, paused"
press c "a crowd of 100, speed 1.25, paused"
xdotool key Escape
wait $running || fail "the player did not quit cleanly"
echo "All passed. The frames are in $PWD."
