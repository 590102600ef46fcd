#!/bin/bash
# For scripts that use the studio's window: screen.sh, and a desktop with nothing of the user's.

: "${screen_size:=1080x700}" # that of a new viewer
# shellcheck source=tests/support/screen.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/screen.sh"
export GTK_A11Y=none GSETTINGS_BACKEND=memory GDK_SCALE=1 DBUS_SESSION_BUS_ADDRESS=disabled:
export XDG_CONFIG_HOME=$scratch/config XDG_DATA_HOME=$scratch/data XDG_STATE_HOME=$scratch/state
export SDL_AUDIODRIVER=disk SDL_DISKAUDIOFILE=$scratch/heard # in place of a loudspeaker
export LC_ALL=C.UTF-8 # or xdotool cannot read a title that is not ASCII

# look NAME [FILTER] keeps the middle of the picture, a byte a pixel: in grey, or as FILTER says.
look() {
    ffmpeg -v error -nostdin -probesize 32 -f x11grab -draw_mouse 0 -video_size 400x460 \
        -i "$DISPLAY+490,130" -y -frames:v 1 -vf "${2:-format=gray}" -f rawvideo "$scratch/$1"
}

# Whether more than a few pixels are bright.
shows_bright() {
    look now "$@" && (($(LC_ALL=C tr -d '\000-\257' <"$scratch/now" | wc -c) > 200))
}

# Only the figure is brighter than the floor.
has_figure() {
    shows_bright format=gray
}

# Only a heat map is far more red than green.
has_heat_map() {
    shows_bright "format=gbrp,geq=r='if(gt(r(X,Y),2*g(X,Y)+40),255,0)':g=0:b=0,extractplanes=r"
}

is_still() {
    look before && sleep 0.3 && look now && cmp -s "$scratch/before" "$scratch/now"
}

# grab FILE WxH+X,Y keeps that part of the screen, three bytes a pixel.
grab() {
    ffmpeg -nostdin -v error -y -probesize 32 -f x11grab -draw_mouse 0 -video_size "${2%+*}" \
        -i "$DISPLAY+${2#*+}" -frames:v 1 -pix_fmt rgb24 -f rawvideo "$1"
}

# shows COLOUR WxH+X,Y tells whether that part of the screen has a pixel of the colour.
shows() {
    grab "$scratch/seen" "$2" && grep -qE "$1" <(od -An -v -tx1 -w3 "$scratch/seen")
}

not() {
    ! "$@"
}

focus() {
    xdotool search --onlyvisible --name "$1" windowfocus 2>/dev/null
}

# press_until_gone TITLE KEY: a key is lost if it comes before its window is ready.
press_until_gone() {
    if focus "$1"; then
        xdotool key "$2"
    fi
    ! xdotool search --onlyvisible --name "$1" >/dev/null 2>&1
}

dismiss_failure() {
    await focus '^Could Not Open'
    await press_until_gone '^Could Not Open' Escape
}

# Types the name of a file in a chooser's folder. Completion would race with the keys and garble
# them, so until the end the name starts with a letter that leaves nothing to complete.
type_name() {
    xdotool key ctrl+l type --delay 1 "?$1"
    xdotool key Home Delete End
}
