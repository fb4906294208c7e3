#!/bin/bash
#SBATCH --job-name=coleman
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --requeue
#SBATCH --open-mode=append
#
# A job file in 8 parts, as a Slurm job array:
#
#     sbatch --array=1-8 slurm-array.sh jobs.jsonl 8
#
# coleman keeps to the cores and the memory that Slurm grants. A task that is requeued, or submitted again
# (--array=3, still with the 8), goes on where it stopped. In the end: cat results-*-of-8.jsonl
set -eu
jobs=$1
parts=$2
part=$SLURM_ARRAY_TASK_ID

exec coleman batch "$jobs" --shard "$part/$parts" --output "results-$part-of-$parts.jsonl" --resume
