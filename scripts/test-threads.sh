#!/bin/sh
# Usage: test-threads.sh PROGRAM   runs a program that was built with ThreadSanitizer
# The sanitizer cannot start under some layouts of the address space. A fixed layout usually cures
# that; where it does not, the test is skipped.
set -eu

program=$1

starts() {
    "$@" "$program" no-such-test 2>&1 | grep -q '0 test(s) run'
}

export TSAN_OPTIONS="halt_on_error=1 ${TSAN_OPTIONS:-}"
if starts setarch "$(uname -m)" --addr-no-randomize; then
    exec setarch "$(uname -m)" --addr-no-randomize "$program"
elif starts env; then
    exec "$program"
fi
echo "SKIPPED: ThreadSanitizer cannot start here (try: sysctl vm.mmap_rnd_bits=28)" >&2
"$program" no-such-test 2>&1 | head -n 3 >&2
