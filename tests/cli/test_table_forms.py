"""Tables as they are saved and typed give the answer of the clean file, or name a flag."""

import csv
import io
from collections import Counter

import pytest
from workbooks import rows_of, workbook

ZOE, BOB = "Zoé", "Bob"
TABLES = {
    "matrix": [["name", "wash", "cook"], [ZOE, 1234.5, 3.0], [BOB, 1.0, 2.0]],
    "edges": [["row", "column", "weight"], [ZOE, "wash", 1234.5], [BOB, "cook", 2.0]],
    "capacities": [["label", "capacity"], [ZOE, 1234.0], [BOB, 2.0]],
}


def spell(table, number="{:g}".format, separator=",", end="\n", text=str, **dialect):
    rows = [[text(c) if isinstance(c, str) else number(c) for c in row] for row in table]
    saved = io.StringIO()
    csv.writer(saved, delimiter=separator, lineterminator=end, **dialect).writerows(rows)
    return saved.getvalue()


def marks(thousands, decimal, pattern="{}"):
    swap = str.maketrans({",": thousands, ".": decimal})
    return lambda number: pattern.format(f"{number:,.2f}".translate(swap))


FORMS = {
    "clean": spell,
    **{
        encoding: lambda table, encoding=encoding: spell(table).encode(encoding)
        for encoding in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
    },
    "CRLF": lambda table: spell(table, end="\r\n"),
    "CR": lambda table: spell(table, end="\r"),
    "no last line end": lambda table: spell(table).rstrip(),
    "semicolons": lambda table: spell(table, separator=";"),
    "tabs": lambda table: spell(table, separator="\t"),
    "spaces": lambda table: spell(table, separator=" "),
    "decimal commas": lambda table: spell(table, marks("", ","), ";"),
    "quoted decimal commas": lambda table: spell(table, marks("", ",")),
    "thousands commas": lambda table: spell(table, marks(",", ".")),
    "thousands commas, semicolons": lambda table: spell(table, marks(",", "."), ";"),
    "thousands points": lambda table: spell(table, marks(".", ","), ";"),
    **{
        f"thousands {ord(sign):x}": lambda table, sign=sign: spell(table, marks(sign, ","), ";")
        for sign in "'\u2019 \u00a0\u2009\u202f"
    },
    "percent": lambda table: spell(table, lambda number: f"{number * 100:g}%"),
    "spaced percent": lambda table: spell(table, lambda number: f"{number * 100:g}\u00a0%", ";"),
    "dollars": lambda table: spell(table, marks(",", ".", "${}")),
    "euros": lambda table: spell(table, marks(".", ",", "{} €"), ";"),
    "Windows euros": lambda table: spell(table, marks(".", ",", "{}\xa0€"), ";").encode("cp1252"),
    "francs": lambda table: spell(table, marks("'", ".", "CHF {}"), ";"),
    "quotes": lambda table: spell(table, quoting=csv.QUOTE_ALL),
    "title": lambda table: "Spring term\n\n" + spell(table),
    "blank rows": lambda table: spell(table, end="\n\n,,\n"),
    "empty columns": lambda table: spell(table, end=",,\n"),
    "stray spaces": lambda table: spell(table, " {:g} ".format, text=" {}\u00a0".format),
    "workbook": lambda table: workbook({"One": rows_of(table)}),
    "workbook with a title": lambda table: workbook(
        {"One": rows_of([["Spring term"], [], *table], top=2, left="C")}
    ),
}


def check(bimatch, kind, content, *flags, zoe=ZOE):
    bimatch.write("table", content)
    if kind != "capacities":
        answer = bimatch.json("maximize", "table", *flags)
        assert answer["matching"] == [[zoe, "wash", 1234.5], [BOB, "cook", 2]]
        return
    edges = [[name, f"{name[0]}{task}", 1] for name in (zoe, BOB) for task in range(1300)]
    bimatch.write("graph.csv", spell([["row", "column", "weight"], *edges]))
    answer = bimatch.json("maximize", "graph.csv", "--row-capacity", "table", *flags)
    assert Counter(pair[0] for pair in answer["matching"]) == {zoe: 1234, BOB: 2}


def renamed(kind, name):
    return [[name if cell == ZOE else cell for cell in row] for row in TABLES[kind]]


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("form", FORMS)
def test_form(bimatch, kind, form):
    check(bimatch, kind, FORMS[form](TABLES[kind]))


@pytest.mark.parametrize("kind", TABLES)
def test_quotes_with_a_line_break(bimatch, kind):
    name = 'Zoé "Z",\nthe first'
    check(bimatch, kind, spell(renamed(kind, name)), zoe=name)
    check(bimatch, kind, workbook({"One": rows_of(renamed(kind, name))}), zoe=name)


@pytest.mark.parametrize("kind", TABLES)
def test_a_named_code_page(bimatch, kind):
    name = "Татьяна"
    content = spell(renamed(kind, name)).encode("cp1251")
    assert "--encoding" in bimatch("maximize", bimatch.write("table", content), status=2).stderr
    check(bimatch, kind, content, "--encoding", "windows-1251", zoe=name)


@pytest.mark.parametrize("gap", ["", "-", "NA", "n/a", "\u2013"])
def test_missing_edges(bimatch, gap):
    for text in f",x,y\na,{gap},-5\n", f"row,column,weight\na,x,{gap}\na,y,-5\n":
        assert bimatch.json("maximize", "-", feed=text)["matching"] == [["a", "y", -5]]


@pytest.mark.parametrize(
    ("cells", "total"),
    [
        (["\u22125", "1"], -4),
        (["(5)", "1"], -4),
        (["1.005,5-", "1"], -1004.5),
        (["\u22121,250", "0.5"], -1249.5),
        (["($1,200.50)", "$ (3)"], -1203.5),
        (["-$5", "$-1"], -6),
        (["(2,5) €", "\u22121 €"], -3.5),
        (["1,234", "0.5"], 1234.5),
        (["1.234", "0,5"], 1234.5),
        (["1.234", "1.000.000"], 1001234),
        (["1,250", "0,5"], 1.75),
        (["12,34,567", "1"], 1234568),
        (["9,007,199,254,740,993", "0"], 2**53 + 1),
        (["7%", "0"], 0.07),
        (["1,5E\u22121", "0"], 0.15),
    ],
)
def test_numbers(bimatch, cells, total):
    for text in "name;x;y\na;{};\nb;;{}\n", "row;column;weight\na;x;{}\nb;y;{}\n":
        assert bimatch.json("maximize", "-", feed=text.format(*cells))["weight"] == total


@pytest.mark.parametrize(
    "cell", ["1,23.4", "12 34", "1'234,567.8", "(5", "(-5)", "$5%", "$5€", "1.2.3", "$", "0'123"]
)
def test_a_damaged_number_is_refused(bimatch, cell):
    done = bimatch("maximize", "-", feed=f"name;x;y\na;1;2\nb;3;{cell}\n", status=2)
    assert f':3: the weight "{cell}" is not a number (cell 3' in done.stderr


@pytest.mark.parametrize(
    ("text", "flag", "readings"),
    [
        ("name;x\na;1,250\n", "--decimal", {"point": 1250, "comma": 1.25}),
        ("name;x\na;1.250\n", "--decimal", {"point": 1.25, "comma": 1250}),
        ('name,x\na,"$1,250"\n', "--decimal", {"point": 1250, "comma": 1.25}),
        ("name\tx\na\t1.250 €\n", "--decimal", {"point": 1.25, "comma": 1250}),
        ("1 234,5 678\n", "--separator", {"comma": 5678, "space": 678}),
        ("paper,reviewer,score,rank\np,r,7,2\n", "--fields", {"paper, reviewer, rank": 2}),
        ("id,who,what,fit\n1,a,x,7\n", "--fields", {"who,what,fit": 7, "what,who": 1}),
    ],
)
def test_a_doubt_names_its_flag_and_the_certificate_keeps_it(bimatch, text, flag, readings):
    table = bimatch.write("table", text)
    assert flag in bimatch("maximize", table, status=2).stderr
    for value, weight in readings.items():
        answer = bimatch.json("maximize", table, flag, value, "--certificate", "proof")
        assert answer["weight"] == bimatch.json("verify", table, "proof")["weight"] == weight


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("name,x,y\na,$1,€2\n", [], ":2: $1 and €2 have different currency"),
        ("name;x;y\na;1.5;2\n", ["--decimal", "comma"], ':2: the weight "1.5"'),
        ("name,x,y\na,1,2\nb,3\n", [], ":3: this line has 2 cells"),
        (
            "row,column,weight\na,x,1\na,x,2\n",
            [],
            ":3: row a, column x was already given on line 2",
        ),
        ("a,b,c\np,q,1\n", ["--fields", "a,b,d"], '"d", which is not among the headings "a", "b"'),
        ("a,b,c\np,q,1\n", ["--fields", "a,a"], "two or three different headings"),
        ("a,b,c\np,q,r\np,s,t,1\n", ["--fields", "a,b,"], ":2: this line has 3 cells"),
        ("1,2\n", ["--sheet", "1"], "--sheet is for .xlsx workbooks"),
        ("1,2\n", ["--decimal", "dot"], "decimal must be point or comma"),
    ],
)
def test_faults(bimatch, text, flags, message):
    assert message in bimatch("maximize", "-", *flags, feed=text, status=2).stderr


def test_the_summary_says_how_the_file_was_understood(bimatch):
    text = "Costs\nnote;row;column;weight\nok;a;x;(1.200,5 €)\n".encode("cp1252")
    summary = bimatch("maximize", bimatch.write("table", text)).stderr
    assert (
        "edge list with a header (using row, column, weight) below a title, separated by "
        "semicolons, decimal commas, thousands separators, currency signs, negatives in "
        "parentheses, 1 x 1, real weights, Windows-1252"
    ) in summary


@pytest.mark.parametrize("text", ["404 Not Found", "Access is denied", "a,b,c", "name\nAnn\nBob"])
def test_words_alone_are_no_graph(bimatch, text):
    assert "no weights in this file" in bimatch("maximize", "-", feed=text, status=2).stderr


@pytest.mark.parametrize(
    ("text", "flags"),
    [("row,column,weight", []), ("a,b,c", ["--fields", "a,b,c"]), ("a,b,c", ["--format", "edges"])],
)
def test_an_edge_list_may_be_empty(bimatch, text, flags):
    assert bimatch.json("maximize", "-", *flags, feed=text)["pairs"] == 0


@pytest.mark.parametrize("before", ["% a note\n", "Saved output\n", "\x1b[32m"])
def test_a_misplaced_banner_is_no_title(bimatch, before):
    text = f"{before}%%MatrixMarket matrix coordinate real general\n4 4 2\n1 1 1.5\n2 3 2\n"
    assert "begins with %%MatrixMarket" in bimatch("maximize", "-", feed=text, status=2).stderr
