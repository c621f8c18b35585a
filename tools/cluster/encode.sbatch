#!/usr/bin/env bash
#SBATCH --output=logs/encode-%A_%a.log
#SBATCH --cpus-per-task=2
# One task of a job array: encodes one line of the work folder's list of missing parts. $1 is where this array starts in it.
set -euo pipefail

IFS=$'\t' read -r part range input masks < <(sed -n "$(($1 + SLURM_ARRAY_TASK_ID + 1)){p;q}" missing)
mapfile -d '' options <plan/options
if [[ $masks ]]; then options+=(--masks "$masks"); fi

# objcodec names a file only once it is whole, so a part that exists is done, even if Slurm has requeued its task.
[[ ! -e $part ]] || exit 0
echo "$part: frames $range of $input"
mkdir -p "${part%/*}"
exec "$OBJCODEC" encode "$input" --frames "$range" "${options[@]}" --threads "${SLURM_CPUS_PER_TASK:-1}" -o "$part"
