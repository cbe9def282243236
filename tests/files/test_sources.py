"""Files as they are saved and handed over, and the limits on their size."""

import io
import re
import subprocess
import sys
import zipfile
from datetime import date
from functools import partial

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from durationlib.files import read_bonds, read_cash_flows, read_curves
from durationlib.files._content import limits as _limits

TEXT = "Name,Maturity,Coupon,Price\nSociété A,2030-05-15,4.25,99.5\nB,2031-02-03,0.125,81.25\n"
ROWS = [
    ["Name", "Maturity", "Coupon", "Price"],
    ["Société A", date(2030, 5, 15), 4.25, 99.5],
    ["B", date(2031, 2, 3), 0.125, 81.25],
]


def assert_clean(table):
    assert table.assign(maturity=table.maturity.dt.date).to_numpy().tolist() == [
        [name, day, coupon / 100, price] for name, day, coupon, price in ROWS[1:]
    ]


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(sheet)
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_sheet_xml(content, pattern, replacement):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(pattern, replacement, old.read(name)))
    return file.getvalue()


def test_every_kind_of_source(tmp_path):
    content, path = TEXT.encode(), tmp_path / "prices.xlsx"  # the content counts, not the name
    path.write_bytes(content)
    upload = {"name": "prices.csv", "content": memoryview(content)}
    for source in (path, str(path), content, upload, io.BytesIO(content), io.StringIO(TEXT)):
        assert_clean(read_bonds(source))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert_clean(read_bonds(TEXT.encode(encoding)))


@pytest.mark.parametrize(
    ("name", "encoding"), [("Облигация", "cp1251"), ("国债", "gbk"), ("Złoty", "cp1250")]
)
def test_other_code_pages_are_asked_for(name, encoding):
    content = TEXT.replace("Société A", name).encode(encoding)
    with pytest.raises(ValueError, match="Line 2.*encoding="):
        read_bonds(content)
    assert read_bonds(content, encoding=encoding).name[0] == name


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace(",", "\t"),
        TEXT.replace(",", " | "),
        "sep=;\n" + TEXT.replace(",", ";").replace(".", ","),
        TEXT.replace("\n", "\r"),
        TEXT.replace("\n", ",,\r\n,,,\r\n"),
        TEXT.replace(
            "Name,Maturity,Coupon,Price", " NAME , maturity_date,CouponRate,Price (clean)"
        ),
        TEXT.replace("Price\n", "Price\n,,%,$\n"),
        TEXT.replace("é", "e\u0301").replace(" A", "\xa0A"),
        f"Prices; made up\n\n{TEXT}\nTotal,,4.375,180.75\nSource: none, really\n",
        TEXT.replace("B,", "Name,Maturity,Coupon,Price\nB,"),
    ],
)
def test_ways_of_saving(text):
    assert_clean(read_bonds(text.encode()))


def test_workbook_numbers_are_as_they_are_shown():
    def edit(sheet):
        sheet["C2"], sheet["C2"].number_format = 0.0425, "0.00%"
        sheet["C3"].number_format = '0.000"%"'
        sheet["D3"] = "81,25"

    assert_clean(read_bonds(workbook(edit, Prices=ROWS)))


def test_each_reader_finds_its_own_sheet():
    content = workbook(
        Notes=[["Made up"]],
        Bonds=ROWS,
        Spot=[["Tenor", "Rate"], [1, 4.125]],
        Owed=[["Years", "Amount"], [7, 1.125]],
    )
    assert_clean(read_bonds(content))
    assert read_curves(content, compounding="continuous").curve().zero(1) == pytest.approx(0.04125)
    assert list(read_cash_flows(content).amounts) == [1.125]


def test_sheets_that_both_fit_are_chosen_between():
    content = workbook(Old=ROWS[:2], New=ROWS)
    with pytest.raises(ValueError, match="'Old', 'New'.*sheet="):
        read_bonds(content)
    with pytest.raises(ValueError, match="no sheet 'Next'"):
        read_bonds(content, sheet="Next")
    assert_clean(read_bonds(content, sheet="new"))
    assert_clean(read_bonds(content, sheet=1))


@pytest.mark.parametrize("size", [b"A1:A1", b"A1:XFD1048576"])
def test_a_declared_size_is_not_believed(size):
    assert_clean(read_bonds(with_sheet_xml(workbook(Prices=ROWS), rb"A1:D3", size)))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0rest", r"\.xls"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"PK\x03\x04rest", "damaged workbook"),
        (with_sheet_xml(workbook(Prices=ROWS), rb"</row>", b"</r>"), "damaged workbook"),
        (TEXT, "io.StringIO"),
        (".", "folder"),
        ((), r"upload.value\[0\]"),
        ({"name": "prices.csv"}, "'content'"),
    ],
    ids=range(9),
)
def test_what_is_no_table(source, message):
    with pytest.raises(ValueError, match=message):
        read_bonds(source)


@pytest.mark.parametrize(
    "option",
    [{"unit": "%"}, {"decimal": ";"}, {"dayfirst": "yes"}, {"encoding": "x"}, {"first_year": 50}],
)
def test_bad_options_are_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        read_bonds(TEXT.encode(), **option)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with open(path := tmp_path / "large.csv", "wb") as file:
        file.truncate(_limits.FILE_BYTES + 1)
    with pytest.raises(ValueError, match="100,000,000 bytes"):
        read_curves(path)


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [("UNPACKED_BYTES", 999, "unpacked"), ("ROWS", 2, "2 rows"), ("CELLS", 8, "8 cells")],
)
def test_limits(monkeypatch, limit, value, message):
    monkeypatch.setattr(_limits, limit, value)
    for content in [workbook(Prices=ROWS)] + [TEXT.encode()] * (limit != "UNPACKED_BYTES"):
        with pytest.raises(ValueError, match=f"too large.*{message}"):
            read_bonds(content)


def test_a_stream_is_read_no_further_than_the_limit(monkeypatch):
    monkeypatch.setattr(_limits, "FILE_BYTES", 10)
    stream = io.BytesIO(bytes(3 * _limits.MEGABYTE))
    with pytest.raises(ValueError, match="too large"):
        read_bonds(stream)
    assert stream.tell() == _limits.MEGABYTE


CELLS = ["", "-", "0", "1", "4.5", "-3", "1,000", "5%", "10Y", "2030-05-15", "1/2/30", "Total", "x"]


@pytest.mark.filterwarnings("ignore::durationlib.files.SetAsideWarning")
@pytest.mark.parametrize(
    ("reader", "header"),
    [
        (read_bonds, "Maturity;Coupon;Price"),
        (partial(read_curves, kind="par"), "Date;1Y;10Y"),
        (partial(read_curves, kind="par"), "Tenor;Rate;Date"),
        (read_cash_flows, "Time;Amount;Date"),
    ],
)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=3), max_size=3))
def test_any_table_is_read_or_refused_in_our_own_words(reader, header, rows):
    content = "\n".join([header, *map(";".join, rows)]).encode()
    try:
        assert len(reader(content)) > 0
    except ValueError as error:
        assert re.match(r"Line \d|The table", str(error))


def test_openpyxl_is_loaded_only_for_workbooks():
    code = "import sys, durationlib.files; sys.exit('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
