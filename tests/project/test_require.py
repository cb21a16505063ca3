"""scripts/require.sh, on a PATH that holds only stand-ins."""

import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/require.sh"


@pytest.fixture
def tools(tmp_path):
    """Has all that linting needs, except ShellCheck."""
    for name in ("git", "clang-format", "clang-tidy"):
        add_tool(tmp_path, name)
    for name in ("env", "cp"):
        (tmp_path / name).symlink_to(shutil.which(name))
    return tmp_path


def add_tool(tools, name, body=""):
    (tools / name).write_text(f"#!/bin/sh\n{body}\n")
    (tools / name).chmod(0o755)


def require_linters(tools):
    return subprocess.run([SCRIPT, "lint"], env={"PATH": tools}, capture_output=True, text=True)


def test_silent_when_nothing_is_lacking(tools):
    add_tool(tools, "shellcheck")
    add_tool(tools, "apt-get", "echo called")
    done = require_linters(tools)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@pytest.mark.parametrize("failing_apt", [False, True])
def test_names_what_it_cannot_install(tools, failing_apt):
    if failing_apt:
        add_tool(tools, "id", "echo 0")
        add_tool(tools, "apt-get", "exit 100")
    done = require_linters(tools)
    assert done.returncode == 1
    assert done.stderr.endswith("again:\n  ShellCheck (Debian: shellcheck)\n")


@pytest.mark.parametrize("user", [0, 1000])
def test_installs_only_what_is_lacking(tools, user):
    add_tool(tools, "id", f"echo {user}")
    add_tool(tools, "sudo", 'echo sudo; "$@"')
    add_tool(tools, "apt-get", 'echo "$@"; [ "$2" = update ] || cp "$PATH/git" "$PATH/shellcheck"')
    done = require_linters(tools)
    assert done.returncode == 0
    assert done.stdout.endswith("--no-install-recommends shellcheck\n")
    assert ("sudo" in done.stdout) == (user != 0)
