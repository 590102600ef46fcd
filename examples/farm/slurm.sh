#!/bin/sh
# Renders a movie as a Slurm array job, one shard to a task. Submit it again to resume.
#
#   job=$(sbatch --parsable --array=0-15 slurm.sh tour.xml frames)
#   sbatch --dependency=afterok:"$job" --wrap 'limber join tour.xml frames/%05d.png -o tour.mp4'
#
#SBATCH --job-name=limber
#SBATCH --array=0-15
#SBATCH --cpus-per-task=1
set -eu
mkdir -p -- "$2"
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))
exec "${LIMBER:-limber}" render --shard "$shard/$SLURM_ARRAY_TASK_COUNT" --resume -o "$2/%05d.png" -- "$1"
