#!/bin/bash
# Gives the script that sources it an X server of $screen_size, and a $scratch folder. Processes
# added to $started end with the script.

scratch=$(mktemp -d)
started=()
trap 'kill "${started[@]}" 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT

# Runs a command until it succeeds, for two minutes at most.
await() {
    local deadline=$((SECONDS + 120))
    until "$@"; do
        if ((SECONDS > deadline)); then
            echo "gave up waiting for: $*" >&2
            exit 1
        fi
        sleep 0.05
    done
}

title_is() {
    xdotool search --name "$1" >/dev/null 2>&1
}

Xvfb -displayfd 3 -nolisten tcp -noreset -screen 0 "${screen_size:?}x24" 3>"$scratch/display" 2>/dev/null &
started+=($!)
await test -s "$scratch/display"
DISPLAY=:$(<"$scratch/display")
export DISPLAY
unset WAYLAND_DISPLAY
