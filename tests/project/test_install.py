"""Installs the build into a temporary prefix and uses it as another project would."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
ASSIGNMENT = [
    "worker 0 takes job 1",
    "worker 1 takes job 0",
    "worker 2 takes job 2",
    "5.75 hours in all",
]
BEST_THREE_COURIERS = [
    "row,column,weight",
    "bicycle,Library,9",
    "scooter,Station,9",
    "on foot,Bakery,6",
]
MIRRORED = [
    f"{2**40} pairs, weight {40 * 2**40}",
    f"row 1000000 takes column {2**40 - 1 - 1000000}",
]


def run(*command, **environment):
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after installing, so that a stored absolute path fails the tests."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", ROOT / "build", "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def libdir(prefix):
    return next(prefix.rglob("libbimatch.a")).parent


def pkg_config(libdir, *options):
    path = libdir / "pkgconfig"
    return shlex.split(run("pkg-config", *options, "bimatch", PKG_CONFIG_PATH=path))


def check_examples(folder, libdir, static):
    assert ("[libbimatch.so.0]" in run("readelf", "-d", folder / "assign")) != static
    assert run(folder / "assign", LD_LIBRARY_PATH=libdir).splitlines() == ASSIGNMENT
    pairs = run(folder / "solve_file", EXAMPLES / "couriers.csv", "3", LD_LIBRARY_PATH=libdir)
    assert pairs.splitlines() == BEST_THREE_COURIERS
    assert run(folder / "callbacks", LD_LIBRARY_PATH=libdir) == "0 2 0.5\n1 3 2.25\n2 0 1.5\n"
    assert run(folder / "rule", LD_LIBRARY_PATH=libdir).splitlines() == MIRRORED


@pytest.mark.parametrize("static", [False, True])
def test_pkg_config(libdir, tmp_path, static):
    flags = pkg_config(libdir, "--cflags", "--libs", *["--static"] * static) + ["-static"] * static
    for source in EXAMPLES.glob("*.c"):
        run("cc", "-std=c11", source, "-o", tmp_path / source.stem, *flags)
    check_examples(tmp_path, libdir, static)


@pytest.mark.parametrize("static", [False, True])
def test_find_package(prefix, libdir, tmp_path, static):
    library = "bimatch::bimatch_static" if static else "bimatch::bimatch"
    settings = [f"-DCMAKE_PREFIX_PATH={prefix}", f"-DLIBRARY={library}"]
    run("cmake", "-S", EXAMPLES, "-B", tmp_path, *settings)
    run("cmake", "--build", tmp_path)
    check_examples(tmp_path, libdir, static)


def test_header_works_from_cpp_and_versions_agree(libdir, tmp_path):
    source = tmp_path / "version.cpp"
    source.write_text(
        "#include <bimatch.h>\n#include <cstdio>\nint main() { std::puts(bimatch_version()); }\n"
    )
    strict = ["-std=c++11", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
    flags = pkg_config(libdir, "--cflags", "--libs")
    run("c++", *strict, source, "-o", tmp_path / "version", *flags)
    version = run(tmp_path / "version", LD_LIBRARY_PATH=libdir)
    assert version.split() == pkg_config(libdir, "--modversion")


def test_the_man_page_is_installed(prefix):
    assert (prefix / "share/man/man1/bimatch.1").read_text().startswith(".TH BIMATCH 1")


def test_shared_library_exports_exactly_the_header(prefix, libdir):
    header = (prefix / "include/bimatch.h").read_text()
    declared = re.findall(r"^BIMATCH_API[^(]*\b(bimatch_\w+)\(", header, re.MULTILINE)
    symbols = run("nm", "--dynamic", "--defined-only", libdir / "libbimatch.so")
    assert {line.split()[-1] for line in symbols.splitlines()} == set(declared)


def test_static_library_keeps_to_its_prefixes(libdir):
    symbols = run("nm", "--extern-only", "--defined-only", libdir / "libbimatch.a")
    names = re.findall(r"^\w+ \w (\S+)$", symbols, re.MULTILINE)
    assert "bimatch_solve" in names
    assert [name for name in names if not name.startswith(("bimatch_", "bm_"))] == []


def test_the_installed_command_runs(prefix):
    pairs = run(prefix / "bin/bimatch", "minimize", EXAMPLES / "couriers.csv")
    assert len(pairs.splitlines()) == 6
    assert pairs in (ROOT / "README.md").read_text()
