#!/usr/bin/env bash
#SBATCH --output=logs/join-%j.log
# Joins each video whose parts are all there, and fails if any video is left unfinished.
set -uo pipefail

join_video() {
  local video=$1 count=$2 output=$3 parts=() absent=0 number part
  for ((number = 0; number < count; number++)); do
    parts+=("parts/$video/$number.ovc")
    [[ -e ${parts[-1]} ]] || ((++absent))
  done
  if ((absent > 0)); then
    echo "$output: $absent of $count parts are missing."
    return 1
  fi

  if "$OBJCODEC" concat "${parts[@]}" -o "$output"; then
    rm -r "parts/$video"
    return
  fi

  # A part that was damaged on disk must go, or no later run would encode it again.
  for part in "${parts[@]}"; do
    "$OBJCODEC" verify "$part"
    if (($? == 1)); then rm -v "$part"; fi
  done
  return 1
}

status=0
while IFS=$'\t' read -r -u 3 video count output; do
  [[ -e $output ]] || join_video "$video" "$count" "$output" || status=1
done 3<plan/videos || exit 1
exit "$status"
