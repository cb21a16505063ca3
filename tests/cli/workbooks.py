"""Writes small .xlsx workbooks, part by part."""

import io
import zipfile
from xml.sax.saxutils import escape

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def archive(parts, compression=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", compression) as folder:
        for name, content in parts.items():
            folder.writestr(name, content)
    return packed.getvalue()


def workbook(sheets, strings="", hidden=(), **packing):
    """`sheets` maps names to the XML of their rows, and `strings` is that of the shared strings."""
    entries, links, parts = "", "", {}
    for at, (name, rows) in enumerate(sheets.items()):
        state = "hidden" if name in hidden else "visible"
        entries += f'<sheet name="{name}" state="{state}" r:id="id{at}"/>'
        links += f'<Relationship Id="id{at}" Target="worksheets/{at}.xml"/>'
        parts[f"xl/worksheets/{at}.xml"] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    links += f'<Relationship Id="s" Type="{RELATIONSHIPS}/sharedStrings" Target="/xl/s.xml"/>'
    parts["xl/s.xml"] = f"<sst>{strings}</sst>"
    parts["xl/workbook.xml"] = f'<workbook xmlns:r="{RELATIONSHIPS}">{entries}</workbook>'
    parts["xl/_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    return archive(parts, **packing)


def cell(reference, value):
    if isinstance(value, str):
        return f'<c r="{reference}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    return "" if value is None else f'<c r="{reference}"><v>{value}</v></c>'


def rows_of(table, top=1, left="A"):
    def cells(number, row):
        return (cell(f"{chr(ord(left) + at)}{number}", value) for at, value in enumerate(row))

    return "".join(
        f'<row r="{number}">{"".join(cells(number, row))}</row>'
        for number, row in enumerate(table, top)
    )
