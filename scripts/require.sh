#!/bin/sh
# Usage: require.sh GROUP...   of build, test, fuzz, bench, coverage, lint, python and extension
# Installs the system packages that the groups lack on Debian and its relatives, and elsewhere
# names them. Silent when nothing is lacking.
set -eu

cc=${CC:-cc}
packages=
names=

# need DEBIAN_PACKAGE NAME CHECK...
need() {
    package=$1 name=$2
    shift 2
    case "$packages " in *" $package "*) return ;; esac
    if ! "$@" >/dev/null 2>&1; then
        packages="$packages $package"
        names="$names
  $name (Debian: $package)"
    fi
}

has_header() {
    # shellcheck disable=SC2086 # CC and the flags may hold several words.
    echo "#include <$1>" | $cc ${CPPFLAGS:-} ${CFLAGS:-} -E -x c -
}

has_python_headers() {
    include=$("${PYTHON:-python3}" -c 'import sysconfig; print(sysconfig.get_path("include"))') &&
        test -f "$include/Python.h"
}

has_libfuzzer() {
    echo 'int LLVMFuzzerTestOneInput(void) { return 0; }' |
        clang -fsanitize=fuzzer,address -x c - -o /dev/null
}

survey() {
    packages='' names=''
    for group; do
        case $group in
        build)
            need gcc "a C compiler" command -v "${cc%% *}"
            need libc6-dev "the C library's headers" has_header stdio.h
            need make make command -v make
            need cmake "CMake 3.18 or later" command -v cmake
            need ninja-build Ninja command -v ninja
            need zlib1g-dev zlib has_header zlib.h
            need libexpat1-dev expat has_header expat.h
            ;;
        test)
            need libcmocka-dev cmocka has_header cmocka.h
            need libbdd-dev BuDDy has_header bdd.h
            need git git command -v git
            need graphviz Graphviz command -v dot
            need g++ "a C++ compiler" command -v c++
            need pkg-config pkg-config command -v pkg-config
            ;;
        fuzz)
            need clang Clang command -v clang
            need libclang-rt-dev "Clang's libFuzzer and sanitizers" has_libfuzzer
            ;;
        bench)
            need time "GNU time" env time --format=%M true
            ;;
        coverage)
            need gcovr gcovr command -v gcovr
            ;;
        lint)
            need git git command -v git
            need clang-format clang-format command -v clang-format
            need clang-tidy clang-tidy command -v clang-tidy
            need shellcheck ShellCheck command -v shellcheck
            ;;
        python)
            need python3-venv "Python 3.11 or later, with venv" \
                python3 -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))'
            need ca-certificates "root certificates for pip" has_certificates
            ;;
        extension)
            need python3-dev "Python's headers" has_python_headers
            ;;
        *)
            echo "require.sh: unknown group '$group'" >&2
            exit 2
            ;;
        esac
    done
}

has_apt() {
    command -v apt-get >/dev/null
}

has_certificates() {
    ! has_apt || test -s /etc/ssl/certs/ca-certificates.crt
}

apt_get() {
    set -- env DEBIAN_FRONTEND=noninteractive apt-get -q "$@"
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

survey "$@"
if [ -n "$packages" ] && has_apt; then
    echo "Installing$packages" >&2
    # A failure here is reported by the second survey. One stale source must not stop the install.
    apt_get update || true
    # shellcheck disable=SC2086 # One word a package.
    apt_get install -y --no-install-recommends $packages || true
    survey "$@"
fi
if [ -n "$packages" ]; then
    echo "Please install these, then run the command again:$names" >&2
    exit 1
fi
