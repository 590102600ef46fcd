#!/bin/sh
# Renders a movie in shards with GNU parallel, and joins them. Run it again to resume.
# Usage: parallel.sh MOVIE.xml FOLDER FILM.mp4 [SHARDS]
set -eu
export LIMBER="${LIMBER:-limber}" MOVIE="$1" FRAMES="$2/%05d.png" SHARDS="${4:-16}"
mkdir -p -- "$2"

# shellcheck disable=SC2016 # each job's own shell expands them, so names stay whole
seq 0 $((SHARDS - 1)) | parallel '"$LIMBER" render --shard {}/"$SHARDS" --resume -o "$FRAMES" -- "$MOVIE"'

"$LIMBER" join -o "$3" -- "$MOVIE" "$FRAMES"
