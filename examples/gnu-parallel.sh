#!/bin/bash
# A job file in 8 parts, by GNU parallel:
#
#     ./gnu-parallel.sh jobs.jsonl 8
#
# Further arguments go to parallel, such as --sshloginfile hosts --workdir . for machines that share this folder.
# Each machine runs one part at a time on all its cores. A part that is killed is tried again, and so is the whole
# script safe to run again: both go on where they stopped. In the end: cat results-*-of-8.jsonl
set -eu
jobs=$1
parts=$2
shift 2

seq "$parts" | parallel --jobs 1 --retries 3 --quote "$@" \
  coleman batch "$jobs" --shard "{}/$parts" --output "results-{}-of-$parts.jsonl" --resume
