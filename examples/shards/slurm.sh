#!/usr/bin/env bash
# Submits three Slurm jobs: the route list, an array of shards, and the merge into outDir.
# Run it in the project's folder, after `npm ci` and `ng build`. Every node must see that folder
# and have Chromium. Variables such as SBATCH_PARTITION and SBATCH_ACCOUNT apply to all three.
# Usage: slurm.sh [SHARDS]
set -euo pipefail

shards=${1:-4}
mkdir -p dist
# A folder for each run, so that the merge meets no shard of an earlier one.
WORK=$(mktemp -d "$PWD/dist/shards.XXXXXX")
export WORK

# submit NAME COMMAND [OPTION...] prints the job's id.
submit() {
  local name=$1 command=$2
  shift 2
  sbatch --parsable --job-name "stillpage-$name" --cpus-per-task 2 --export ALL --requeue \
    --kill-on-invalid-dep yes --output "$WORK/$name.log" --open-mode append "$@" <<JOB | cut -d ';' -f 1
#!/bin/sh
$command && exit
# Slurm requeues a job whose node fails, but not one whose command does.
if [ "\${SLURM_RESTART_COUNT:-0}" -lt 2 ]; then
  # An array's last task has the id of the whole array, so its index must be named.
  scontrol requeue "\${SLURM_ARRAY_JOB_ID:-\$SLURM_JOB_ID}\${SLURM_ARRAY_TASK_ID:+_\$SLURM_ARRAY_TASK_ID}"
fi
exit 1
JOB
}

# shellcheck disable=SC2016 # The jobs expand these variables.
{
  list=$(submit list 'npx stillpage routes --save "$WORK/routes.json"')
  render=$(submit render \
    'npx stillpage --routeList "$WORK/routes.json" --shard auto --out "$WORK/shards/$SLURM_ARRAY_TASK_ID"' \
    --array "1-$shards" --output "$WORK/render-%a.log" --dependency "afterok:$list")
  merge=$(submit merge 'npx stillpage merge "$WORK"/shards/*' --dependency "afterok:$render")
}

echo "Job $merge will write the site. The logs and shards are in $WORK"
