"""Pins what users' programs rely on. A line of public_surface.txt may be added, but never changed.

Run this file with `PYTHONPATH=build/python` to print the present surface.
"""

import inspect
import re
import subprocess
from pathlib import Path

import bimatch
import bimatch.dask

ROOT = Path(__file__).resolve().parents[2]


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def declarations():
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "include/bimatch.h").read_text(), flags=re.DOTALL)
    header = " ".join(re.sub(r"^#.*", "", header, flags=re.MULTILINE).split())
    for declaration in re.findall(r"(?:BIMATCH_API |typedef (?=bool))(.*?);", header):
        yield declaration.replace("( ", "(")
    for name, members in re.findall(r"(?:enum|struct) (\w+) \{(.*?)\}", header):
        for at, member in enumerate(re.findall(r"[^ ,;][^,;]*\b\]?", members)):
            yield f"{name} {at}: {member}"


def signature(name, function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return name
    bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
    return f"{name}{inspect.Signature(bare)}"


def python_names():
    for module in bimatch, bimatch.dask:
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            if isinstance(value, type) and issubclass(value, Exception):
                yield f"{path}: {' '.join(base.__name__ for base in value.__bases__)}"
                continue
            yield signature(path, value)
            for member in dir(value) if isinstance(value, type) else ():
                if not member.startswith("_") and not hasattr(tuple, member):
                    yield signature(f"{path}.{member}", getattr(value, member))


def surface():
    flags = re.findall(r"(?<![\w-])--?[a-z][a-z-]*", output(ROOT / "build/bimatch", "--help"))
    return [
        *(f"c {declaration}" for declaration in declarations()),
        *sorted({f"command {flag}" for flag in flags}),
        *sorted(f"python {name}" for name in python_names()),
    ]


def test_the_surface_is_the_pinned_one():
    assert surface() == Path(__file__).with_name("public_surface.txt").read_text().splitlines()


if __name__ == "__main__":
    print("\n".join(surface()))
