#!/bin/sh
# Usage: coverage.sh [TEST_PROGRAM]   from the project's root, through `make coverage`
# Prints the line coverage of src/ by the C, command and Python tests, or by one C test program.
set -eu

folder=build-coverage
python=${PYTHON:-python3}
jobs=${JOBS:-1}
only=${1:-}

cmake --log-level=WARNING -B $folder -DBIMATCH_TESTS=ON -DBIMATCH_PYTHON=ON \
    -DPython_EXECUTABLE="$("$python" -c 'import sys; print(sys.executable)')" \
    -DCMAKE_C_FLAGS="--coverage -fprofile-abs-path -fprofile-update=atomic" \
    -DCMAKE_C_FLAGS_RELEASE="-O1 -DNDEBUG"
cmake --build $folder --parallel "$jobs" --target "${only:-all}"
find $folder -name '*.gcda' -delete

status=0
(cd $folder && ctest --parallel "$jobs" --output-on-failure --no-tests=error -R "^${only:-.*}$") ||
    status=1
if [ -z "$only" ]; then
    # Packaging builds a library of its own, and a limit on file size would also cut gcov's files.
    BIMATCH=$folder/bimatch "$python" -m pytest -o "pythonpath=bench $folder/python" \
        --numprocesses "$jobs" --dist loadfile \
        tests/cli tests/python --ignore tests/python/test_packaging.py \
        -k "not disk_that_fills and not fails_halfway" || status=1
fi

mkdir -p $folder/report
gcovr -j "$jobs" --root . --filter src/ --object-directory $folder --print-summary --txt \
    --html-details $folder/report/index.html $folder
echo "Each line is shown in $folder/report/index.html"
exit $status
