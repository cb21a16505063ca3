#!/bin/sh
# Usage: fuzz.sh SECONDS [TARGET...]   from the project's root, through `make fuzz`
# Runs each target for so long. Logs, corpora and failing inputs go to build-fuzz/runs/TARGET.
set -eu

seconds=$1
shift
# shellcheck disable=SC2046 # One word a target.
[ $# -gt 0 ] || set -- $(ls tests/fuzz/inputs)
if [ $# -gt 1 ]; then
    printf '%s\n' "$@" | xargs -n 1 -P "${JOBS:-1}" "$0" "$seconds"
    exit
fi

# Each input goes through a file, and a disk would take most of the time.
[ -n "${TMPDIR:-}" ] || [ ! -w /dev/shm ] || export TMPDIR=/dev/shm

run=build-fuzz/runs/$1
mkdir -p "$run/corpus"
if "build-fuzz/fuzz_$1" -max_total_time="$seconds" -timeout=20 -max_len=4096 \
    -print_funcs=0 -print_final_stats=1 -artifact_prefix="$run/" \
    "$run/corpus" "tests/fuzz/inputs/$1" >"$run/log" 2>&1; then
    echo "$1: no fault in $(sed -n 's/^stat::number_of_executed_units: *//p' "$run/log") runs"
else
    echo "$1: FAILED; see $run/log"
    exit 1
fi
