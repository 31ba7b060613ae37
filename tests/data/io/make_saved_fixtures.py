"""Writes the workbooks and the TIFF files of the tests. It needs XlsxWriter and tifffile."""

import datetime
import zipfile

import numpy as np
import tifffile
import xlsxwriter

DAYS = [datetime.date(2024, 2, 28) + datetime.timedelta(k) for k in range(3)]
HEADER = ["day", "a & b", "c", "ok", "twice"]
ROWS = [(0.25, 0.25, True, 0.5), (2, 2, False, 4), (None, 3, True, 0)]

with xlsxwriter.Workbook("book.xlsx") as book:
    book.add_worksheet("Notes").write("A1", "Made for the tests")
    sheet = book.add_worksheet("Trial")
    sheet.write("A1", "A trial")
    sheet.write_row("B3", HEADER)
    for i, (day, row) in enumerate(zip(DAYS, ROWS, strict=False), 3):
        sheet.write_datetime(i, 1, day, book.add_format({"num_format": "dd.mm.yyyy"}))
        sheet.write_row(i, 2, row[:3], book.add_format({"num_format": '0.0 "days"'}))
        sheet.write_formula(i, 5, f"=2*C{i + 1}", None, row[3])
    sheet = book.add_worksheet("Counting")
    for i in range(2):
        sheet.write_row(i, 0, range(3 * i, 3 * i + 3))


def cell(value: object, repeats: int = 1) -> str:
    start = f'<t:table-cell t:number-columns-repeated="{repeats}"'
    if value is None:
        return f"{start}/>"
    if isinstance(value, str):
        text = value.replace("&", "&amp;").replace(" ", "<x:s/>")
        remark = "<o:annotation><x:p>a remark</x:p></o:annotation>"
        return f'{start} o:value-type="string">{remark}<x:p>{text}</x:p></t:table-cell>'
    kind, key = {bool: ("boolean", "boolean-"), datetime.date: ("date", "date-")}.get(type(value), ("float", ""))
    return f'{start} o:value-type="{kind}" o:{key}value="{str(value).lower()}"><x:p>shown</x:p></t:table-cell>'


def table(name: str, rows: list[str]) -> str:
    lines = "".join(f"<t:table-row>{row}{cell(None, 16000)}</t:table-row>" for row in rows)
    rest = f'<t:table-row t:number-rows-repeated="1048000">{cell(None, 16384)}</t:table-row>'
    return f'<t:table t:name="{name}">{lines}{rest}</t:table>'


trial = [cell("A trial"), "", "".join(map(cell, [None, *HEADER]))]
for day, (a, c, ok, twice) in zip(DAYS, ROWS, strict=False):
    trial.append(cell(None) + cell(day) + (cell(a, 2) if a == c else cell(a) + cell(c)) + cell(ok) + cell(twice))
counting = ["".join(map(cell, range(first, first + 3))) for first in (0, 3)]
tables = table("Notes", [cell("Made for the tests")]) + table("Trial", trial) + table("Counting", counting)
spaces = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in {"o": "office", "t": "table", "x": "text"}.items()
)
with zipfile.ZipFile("book.ods", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    body = f"<o:body><o:spreadsheet>{tables}</o:spreadsheet></o:body>"
    archive.writestr("content.xml", f"<o:document-content {spaces}>{body}</o:document-content>")

plane = 100 * np.arange(20)[:, None] + np.arange(18) - 300
planes = np.stack([plane + 300 + 1000 * c for c in range(3)]).astype("u2")
tifffile.imwrite("signed_big_endian.tif", plane.astype("i2"), byteorder=">", rowsperstrip=7)
tifffile.imwrite("float_tiles_bigtiff.tif", plane.astype("f4"), bigtiff=True, tile=(16, 16), compression="zlib")
tifffile.imwrite("turned.tif", np.rot90(plane).astype("i4"), extratags=[(274, "H", 1, 6)])
tifffile.imwrite("planar.tif", planes, photometric="rgb", planarconfig="separate")
tifffile.imwrite("stack.tif", planes, photometric="minisblack")
