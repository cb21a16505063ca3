"""The parts of .xlsx workbooks, and the files that are mistaken for them."""

import zipfile

import pytest
from workbooks import archive, rows_of, workbook

HEADER = rows_of([["name", "x", "y"]])


def solve(bimatch, content, *flags):
    return bimatch.json("maximize", bimatch.write("book.xlsx", content), *flags)


@pytest.mark.parametrize("compression", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_shared_strings_formulas_and_gaps(bimatch, compression):
    strings = "<si><t/></si><si><r><t>A&amp;</t></r><r><t>B</t></r><rPh><t>aid</t></rPh></si>"
    rows = (
        '<row r="3"><c r="A3" t="s"><v>1</v></c><c r="C3"><f>1+1</f><v>2.5E-1</v></c></row>'
        '<row><c t="str"><f>Z1</f><v>b</v></c><c><v>-7</v></c><c t="str"><f>""</f><v/></c></row>'
        '<row r="9"><c r="F9" s="1"/></row>'
    )
    book = workbook({"One": HEADER + rows}, strings, compression=compression)
    assert solve(bimatch, book)["matching"] == [["A&B", "y", 0.25], ["b", "x", -7]]


def test_stored_numbers_have_no_locale(bimatch):
    book = workbook({"One": HEADER + rows_of([["a", 1.125, None], ["b", None, "0,5"]], top=2)})
    assert solve(bimatch, book)["weight"] == 1.625
    assert solve(bimatch, book, "--decimal", "comma")["weight"] == 1.625


@pytest.mark.parametrize(("sheet", "weight"), [("My costs", 20), ("1", 30), ("2", 20), (None, 20)])
def test_choosing_a_sheet(bimatch, sheet, weight):
    sheets = {"Notes": rows_of([[10]]), "My costs ": rows_of([[20]]), "1": rows_of([[30]])}
    flags = ["--sheet", sheet] if sheet else []
    book = workbook(sheets, hidden=["Notes"])
    assert solve(bimatch, book, *flags, "--certificate", "proof")["weight"] == weight
    assert bimatch.json("verify", "book.xlsx", "proof")["weight"] == weight
    assert '" of 3, matrix' in bimatch("maximize", "book.xlsx", *flags).stderr
    refusal = bimatch("maximize", "book.xlsx", "--sheet", "4", status=2).stderr
    assert '--sheet a number up to 3 or a name: "Notes", "My costs", "1"' in refusal


def second_row(cells):
    return workbook({"One": f'{HEADER}<row r="2">{cells}</row>'})


FAULTS = {
    "[One]: cell B2 holds the error #DIV/0!": second_row('<c r="B2" t="e"><v>#DIV/0!</v></c>'),
    "cell AB2 has a formula with no saved value": second_row('<c r="AB2"><f>1</f><v/></c>'),
    "cell A2 is damaged": second_row('<c t="s"><v>5</v></c>'),
    "out of order": second_row('<c r="B2"/><c r="A2"/>'),
    "mismatched tag": second_row("<c>"),
    '[One]:6: the weight "x" is not a number (cell D6)': workbook(
        {"One": rows_of([["name", "p", "q"], ["a\nb", 1, 2], ["c", 3, "x"]], top=4, left="B")}
    ),
    "the sheet is empty; --sheet chooses another": workbook({"One": "", "Two": HEADER}),
    "the limit for a workbook": workbook(
        {"One": HEADER + '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'}
    ),
    "cut short": second_row("")[:-30],
    "document type": archive({"xl/workbook.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}),
    "checksum": workbook({"One": rows_of([[777]])}, compression=0).replace(b"777", b"778"),
    "(.ods); save it as .xlsx or CSV": archive({"content.xml": ""}),
    "(.xls)": bytes.fromhex("d0cf11e0a1b11ae1"),
    "no .xlsx workbook": archive({"a.npy": ""}),
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults(bimatch, message):
    book = bimatch.write("book.xlsx", FAULTS[message])
    assert message in bimatch("maximize", book, status=2).stderr
