"""What the benchmarks print and publish: tables, the machine, sections of the manual."""

import argparse
import os
import platform
import re
import textwrap
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
DOCS = ROOT / "docs"


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    parser.add_argument(
        "--update-docs", action="store_true", help="write the results into the manual"
    )
    return parser


def positive(text: str) -> int:
    """An argument type."""
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def table(rows: Sequence[dict[str, str]]) -> str:
    """A right-aligned Markdown table that also reads well on a terminal."""
    widths = {key: max(3, len(key), *(len(row.get(key, "")) for row in rows)) for key in rows[0]}
    header = {key: key for key in widths}
    rule = {key: ":".rjust(width, "-") for key, width in widths.items()}
    return "\n".join(
        "| " + " | ".join(row.get(key, "").rjust(width) for key, width in widths.items()) + " |"
        for row in (header, rule, *rows)
    )


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1e3:,.{1 if seconds < 0.1 else 0}f}"


def verdict(met: bool) -> str:
    return "met" if met else "missed"


def _first_match(pattern: str, path: Path) -> str | None:
    found = re.search(pattern, path.read_text(), re.MULTILINE) if path.exists() else None
    return found[1] if found else None


def has_avx2() -> bool:
    return _first_match(r"\b(avx2)\b", Path("/proc/cpuinfo")) is not None


def machine(*packages: str) -> str:
    """The hardware, and the versions of the named Python packages."""
    cpuinfo = Path("/proc/cpuinfo")
    processor = _first_match(r"^model name\s*: (.*)", cpuinfo) or platform.machine()
    vectors = _first_match(r"\b(avx512)f\b", cpuinfo) or _first_match(r"\b(avx2)\b", cpuinfo)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    facts = [
        f"{processor} with {vectors.upper()}" if vectors else processor,
        f"{os.cpu_count()} cores",
        f"{memory / 2**30:.0f} GiB",
        platform.system(),
        *(f"{package} {version(package)}" for package in packages),
    ]
    return f"Measured on: {', '.join(facts)}."


def replace_section(page: str, name: str, text: str) -> str:
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    before, _, rest = page.partition(begin)
    _, closed, after = rest.partition(end)
    if not closed:
        raise ValueError(f"the page has no section between {begin} and {end}")
    return f"{before}{begin}\n{text}\n{end}{after}"


def publish(name: str, text: str, *, update_docs: bool, page: str = "benchmarks.md") -> None:
    print(text, end="\n\n", flush=True)
    if update_docs:
        _rewrite(DOCS / page, name, text)


def headline(name: str, text: str, *, update_docs: bool) -> None:
    """Rewrites one of the README's figures."""
    if update_docs:
        _rewrite(ROOT / "README.md", name, textwrap.fill(text, 100, break_on_hyphens=False))


def _rewrite(path: Path, name: str, text: str) -> None:
    path.write_text(replace_section(path.read_text("utf-8"), name, text), "utf-8")
