#!/usr/bin/env bash
# Usage: lint.sh check|format [PATH...]   from the project's root, through `make lint` or `make format`
# Takes every file under the paths that git does not ignore. All linters run even if one fails.
set -euo pipefail

mode=$1
shift
python=${PYTHON:-python3}
c_files=() c_units=() python_files=() typed_files=() shell_files=()
status=0

while IFS= read -r -d '' file; do
    [[ -f $file ]] || continue
    case $file in
    *.c) c_files+=("$file") c_units+=("$file") ;;
    *.h | *.inc) c_files+=("$file") ;;
    tests/*.py) python_files+=("$file") ;;
    *.py | *.pyi) python_files+=("$file") typed_files+=("$file") ;;
    *.sh | .ci/run) shell_files+=("$file") ;;
    esac
done < <(git ls-files -z --cached --others --exclude-standard -- "$@")

if [[ -z ${c_files[*]}${python_files[*]}${shell_files[*]} ]]; then
    echo "lint.sh: git lists no source files in ${*:-this folder}" >&2
    exit 2
fi

# on FILE... -- COMMAND...: runs the command on the files, if there are any.
on() {
    local files=()
    while [[ $1 != -- ]]; do
        files+=("$1")
        shift
    done
    shift
    ((${#files[@]} == 0)) || "$@" "${files[@]}" || status=1
}

# shellcheck disable=SC2317 # Called through `on`.
tidy() {
    local extension=OFF
    [[ " $*" != *" python/"* ]] || extension=ON
    cmake -B build-lint -DBIMATCH_TESTS=ON -DBIMATCH_PYTHON="$extension" --log-level=WARNING \
        -DPython_EXECUTABLE="$("$python" -c 'import sys; print(sys.executable)')" \
        --no-warn-unused-cli >/dev/null || return
    printf '%s\0' "$@" |
        xargs -0 -n 1 -P "$(getconf _NPROCESSORS_ONLN)" clang-tidy --quiet -p build-lint 2>&1 |
        sed '/^[0-9]* warnings* generated\.$/d'
}

if [[ $mode == format ]]; then
    on "${c_files[@]}" -- clang-format -i
    on "${python_files[@]}" -- "$python" -m ruff check --quiet --select I --fix
    on "${python_files[@]}" -- "$python" -m ruff format --quiet
else
    on "${c_files[@]}" -- clang-format --dry-run --Werror
    on "${python_files[@]}" -- "$python" -m ruff format --quiet --diff
    on "${python_files[@]}" -- "$python" -m ruff check --quiet
    on "${typed_files[@]}" -- "$python" -m mypy --no-error-summary
    on "${shell_files[@]}" -- shellcheck
    on "${c_units[@]}" -- tidy
fi
exit $status
