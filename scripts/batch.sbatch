#!/bin/sh
# Runs one shard of a batch in each task of a Slurm job array. The arguments go to softrender batch:
#
#   sbatch --array=0-15 scripts/batch.sbatch models/ -o 'out/{dir}/{name}.png' --size 512
#
# The array must run from 0 to N-1. To repeat only some of N tasks, name N:
#
#   SHARDS=16 sbatch --array=3,7 scripts/batch.sbatch ...
#
# SOFTRENDER names the program if it is not on PATH. Each task leaves a log and a report,
# softrender-JOB-TASK.log and .jsonl, in the folder that the job was submitted from.
#
#SBATCH --job-name=softrender
#SBATCH --output=softrender-%A-%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
set -eu

: "${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=0-N}"
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
if [ -z "${SHARDS:-}" ] && [ "$SLURM_ARRAY_TASK_MAX" -ne $((shards - 1)) ]; then
	echo "the array must run from 0 to N-1, unless SHARDS gives N" >&2
	exit 2
fi

# Slurm does not always confine a task to what it was given, so the limits are passed on.
threads=${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}
mebibytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * threads))}
if [ "$mebibytes" -gt 0 ]; then
	set -- --memory "$((mebibytes / 2))MiB" "$@"
fi

# With --resume, a task that is requeued goes on where it was stopped.
exec "${SOFTRENDER:-softrender}" batch --shard "$SLURM_ARRAY_TASK_ID/$shards" --resume --threads "$threads" \
	--report "softrender-$SLURM_ARRAY_JOB_ID-$SLURM_ARRAY_TASK_ID.jsonl" "$@"
