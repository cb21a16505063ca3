"""Output for people: the unmatched nodes, the HTML report and the man page."""

import csv
import io
import random
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
HOSTILE = [
    "<script>alert(1)</script>",
    '"><img src=x onerror=y>',
    "</text></svg><a href='z'>",
    "&amp;",
    "=1+1",
    "@SUM(A1)",
]


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)

    def count(self, name, **wanted):
        return sum(tag == name and wanted.items() <= found.items() for tag, found in self.tags)


def report(bimatch, *arguments):
    bimatch(*arguments, "--report", "page.html")
    return bimatch.read("page.html")


def table(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def test_unmatched(bimatch, shifts):
    listed = bimatch("minimize", shifts, "--unmatched").stdout
    assert listed == "side,name\nrow,Ben\ncolumn,night\n"
    answer = bimatch.json("minimize", shifts, "--unmatched", "--size", "0")
    assert answer["unmatched_rows"] == ["Ana", "Ben", "Cy"]
    assert answer["unmatched_columns"] == ["early", "late", "night"]
    assert "matching" not in answer


def test_unmatched_nodes_of_a_rule(bimatch):
    text = "n = 9\nrows = n\ncolumns = n\nedge = x == y and x % 4 != 0\nweight = 1\n"
    rule = bimatch.write("a.rule", text)
    assert bimatch.json("maximize", rule, "--unmatched")["unmatched_columns"] == [0, 4, 8]
    run = bimatch("maximize", rule, "--set", "n=2**40", "--unmatched", status=2)
    assert f"{2**38} of {2**40} rows are unmatched" in run.stderr
    assert run.stdout == ""


def test_the_page_tells_the_answer(bimatch):
    files = ROOT / "examples"
    source = report(
        bimatch, "maximize", files / "choices.csv", "--column-capacity", files / "seats.csv"
    )
    page = Page(source)
    words = " ".join(" ".join(page.texts).split())
    for fact in ["9 pairs", "9 of 10 rows", "1 row has no partner. Jun", "Bridge 2 of 2 full"]:
        assert fact in words
    assert "Greta Bridge 3" in words
    assert "Checked" in words
    assert page.count("rect", stroke="#000") == 9


def test_labels_stay_text(bimatch):
    cells = [[label, *range(len(HOSTILE) - 1)] for label in HOSTILE]
    graph = bimatch.write("graph.csv", table([["name", *HOSTILE[1:]], *cells]))
    source = report(bimatch, "maximize", graph)
    page = Page(source)
    assert set(HOSTILE) <= set(page.texts)
    assert not {"script", "img", "a", "link"} & {tag for tag, _ in page.tags}
    assert not any({"src", "href", "onerror"} & set(found) for _, found in page.tags)
    assert not re.search(r"url\(|@import|https?:", source)
    left_out = bimatch("maximize", graph, "--size", "0", "--unmatched").stdout
    assert ["row", "'=1+1"] in csv.reader(io.StringIO(left_out))


def test_a_large_table_is_binned_and_the_page_bounded(bimatch):
    draw = random.Random(1)
    lines = (f"r{n}{'x' * 300},c{draw.randrange(9000)},{draw.random()}\n" for n in range(20000))
    graph = bimatch.write("graph.csv", "row,column,weight\n" + "".join(lines))
    source = report(bimatch, "maximize", graph)
    assert len(source) < 2_000_000
    assert "The first 5000 of" in source
    assert "not named here" in source
    assert 0 < Page(source).count("circle") <= 80 * 64


@pytest.mark.parametrize("engine", ["symbolic", "classes"])
def test_a_huge_rule(bimatch, engine):
    rule = bimatch.write("a.rule", "rows = 2**62; columns = 2**40; weight = (x ^ y) & 7\n")
    source = report(bimatch, "maximize", rule, "--engine", engine)
    assert len(source) < 2_000_000
    assert f"{2**62 - 2**40} rows have no partner" in source
    assert "a sample of the chosen pairs" in source


@pytest.mark.parametrize("cells", ["-,-\n-,-\n", "1.7e308,-1.7e308\n5e-324,0\n", "7\n"])
def test_odd_weights(bimatch, cells):
    graph = bimatch.write("graph.csv", cells)
    source = report(bimatch, "maximize", graph, "--format", "matrix-plain")
    assert source.endswith("</html>\n")
    assert not re.search(r"\b(nan|inf)\b", source)


def test_a_failure_keeps_the_old_page(bimatch, shifts):
    bimatch.write("page.html", "old")
    bimatch("minimize", shifts, "--size", "full", "--report", "page.html", status=1)
    assert bimatch.read("page.html") == "old"
    run = bimatch("minimize", shifts, "--report", "page.html", "-o", "page.html", status=2)
    assert "different places" in run.stderr


def test_verify_reports_too(bimatch, shifts, data):
    assert "<li>Ben</li>" in report(bimatch, "verify", shifts, data / "shifts-version-1.cert")


def test_the_man_page_lists_the_flags_of_the_help(bimatch):
    flags = re.findall(r"^  (?:-\w, )?(--[a-z-]+)", bimatch("--help").stdout, re.MULTILINE)
    page = (ROOT / "docs" / "bimatch.1").read_text().replace("\\-", "-")
    assert "--report" in flags
    assert sorted(flags) == sorted(re.findall(r"^\.TP\n\.B.*?(--[a-z-]+)", page, re.MULTILINE))
