"""Installs the package as users do, in fresh virtual environments outside the checkout.

The wheel from the sdist runs on the newest NumPy. The install from git is built as on a machine
without zlib, and on Python 3.11 runs on the oldest NumPy. Both are unoptimised, to save time.
"""

import gzip
import json
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
MATRIX = "4,1,3\n2,0,5\n3,2,2\n"
RULE = "rows = 2**30\ncolumns = 2**30\nedge = y == x + 1\nweight = 3\n"
OLD_NUMPY = "numpy==1.24.*" if sys.version_info < (3, 12) else "numpy"
UNOPTIMISED = "cmake.define.CMAKE_C_FLAGS_RELEASE=-O0"
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def run(*command, cwd, status=0, env=ENVIRONMENT):
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, timeout=900)
    assert done.returncode == status, done.stdout + done.stderr
    return done


@dataclass
class Venv:
    folder: Path

    def install(self, *arguments):
        run(sys.executable, "-m", "venv", "--without-pip", self.folder, cwd=self.folder.parent)
        pip = (sys.executable, "-m", "pip", "--python", self.folder / "bin/python")
        run(*pip, "install", "--no-compile", *arguments, cwd=self.folder)
        (self.folder / "matrix.csv").write_text(MATRIX)
        (self.folder / "matrix.csv.gz").write_bytes(gzip.compress(MATRIX.encode()))
        (self.folder / "next.rule").write_text(RULE)
        return self

    def run(self, *command, status=0):
        return run(*command, cwd=self.folder, status=status, env={"PATH": f"{self.folder}/bin"})

    def evaluate(self, expression):
        program = f"import bimatch, importlib.metadata as metadata; print({expression})"
        return self.run("python", "-c", program).stdout.strip()


def commit_working_tree(source):
    """A repository of the files as they are now, committed or not."""
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listed.stdout.split("\0"):
        if (ROOT / name).is_file():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, source / name)
    plain = {"PATH": os.environ["PATH"]}
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for step in (["init"], ["add", "."], ["commit", "--message=Test"]):
        run("git", *identity, *step, cwd=source, env=plain)


def install_wheel(source, folder):
    # `build` makes the sdist, and then the wheel from it.
    run(
        sys.executable, "-m", "build", f"-C{UNOPTIMISED}", "-o", folder / "dist", source, cwd=folder
    )
    return Venv(folder / "wheel").install(*folder.glob("dist/*.whl"))


def install_from_git(source, folder):
    return Venv(folder / "git").install(
        "--config-settings=cmake.define.CMAKE_DISABLE_FIND_PACKAGE_ZLIB=ON",
        f"--config-settings={UNOPTIMISED}",
        f"git+{source.as_uri()}",
        OLD_NUMPY,
    )


@pytest.fixture(scope="module")
def venvs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packaging")
    source = folder / "source"
    commit_working_tree(source)
    with ThreadPoolExecutor() as pool:
        wheel = pool.submit(install_wheel, source, folder)
        git = pool.submit(install_from_git, source, folder)
    shutil.rmtree(source)
    yield {"wheel": wheel.result(), "git": git.result()}
    shutil.rmtree(folder)


@pytest.fixture(params=["wheel", "git"])
def venv(request, venvs):
    return venvs[request.param]


@pytest.fixture(params=["bimatch", "python -m bimatch"])
def command(request):
    return request.param.split()


def test_python_solves_a_matrix(venv):
    matrix = [json.loads(f"[{line}]") for line in MATRIX.split()]
    assert venv.evaluate(f"bimatch.minimize({matrix}).weight") == "5"
    assert venv.evaluate(f"bimatch.linear_sum_assignment({matrix})[1].tolist()") == "[1, 0, 2]"


def test_python_solves_a_rule(venv):
    assert venv.evaluate(f"bimatch.maximize(bimatch.Rule({RULE!r})).weight") == str(3 * 2**30 - 3)


@pytest.mark.parametrize(("file", "weight"), [("matrix.csv", 5), ("next.rule", 3 * 2**30 - 3)])
def test_command_solves(venv, command, file, weight):
    answer = json.loads(venv.run(*command, "minimize", file, "--json").stdout)
    assert (answer["weight"], answer["verified"]) == (weight, True)


def test_command_keeps_its_exit_status(venv, command):
    assert "absent.csv" in venv.run(*command, "minimize", "absent.csv", status=2).stderr


def test_command_starts_without_python(venv):
    assert not (venv.folder / "bin/bimatch").read_bytes().startswith(b"#!")


def test_gzip_is_read_with_zlib(venvs):
    assert venvs["wheel"].evaluate("bimatch.minimize(bimatch.read('matrix.csv.gz')).weight") == "5"


def test_gzip_without_zlib_says_what_to_install(venvs):
    from_command = venvs["git"].run("bimatch", "minimize", "matrix.csv.gz", status=2)
    program = "import bimatch; bimatch.read('matrix.csv.gz')"
    from_python = venvs["git"].run("python", "-c", program, status=1)
    for done in (from_command, from_python):
        assert re.search(r"matrix\.csv\.gz: .*without zlib.*zlib1g-dev", done.stderr)


def test_the_version_is_the_headers(venv):
    header = (ROOT / "include/bimatch.h").read_text()
    version = re.search(r'#define BIMATCH_VERSION "(.*)"', header)[1]
    assert (
        venv.evaluate("metadata.version('bimatch'), bimatch.__version__").split() == [version] * 2
    )
    assert version in venv.run("bimatch", "--version").stdout


def test_numpy_is_the_only_dependency(venv):
    installed = venv.evaluate("sorted(each.name for each in metadata.distributions())")
    assert installed == "['bimatch', 'numpy']"


def test_types_are_shipped_and_c_files_are_not(venv):
    files = venv.evaluate("*metadata.files('bimatch')").split()
    assert {"bimatch/py.typed", "bimatch/_native.pyi"} <= set(files)
    assert not [file for file in files if file.endswith((".a", ".c", ".h", ".cmake", ".pc"))]


@pytest.mark.skipif(sys.platform != "linux", reason="reads ELF symbols")
def test_only_the_init_function_is_exported(venv):
    (extension,) = venv.folder.glob("lib/*/site-packages/bimatch/_native*.so")
    symbols = run("nm", "--dynamic", "--defined-only", extension, cwd=venv.folder).stdout
    assert [line.split()[-1] for line in symbols.splitlines()] == ["PyInit__native"]
