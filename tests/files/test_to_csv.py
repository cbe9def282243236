"""CSV for a spreadsheet."""

import codecs
import csv
import io

import pandas as pd
import pytest

from durationlib.files import to_csv


def cells(frame):
    content = to_csv(frame)
    assert content.startswith(codecs.BOM_UTF8)
    text = io.StringIO(content.decode("utf-8-sig"), newline="")
    return list(csv.reader(text, quoting=csv.QUOTE_NONNUMERIC))


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-A1", "@SUM(A1)", " =1", "\tx", "＝1", "999999E10", "007"]
)
def test_text_stays_text_wherever_it_stands(text):
    frame = pd.DataFrame({text: pd.Categorical([text])}, pd.Index([text], name="bond"))
    assert cells(frame) == [["bond", f"'{text}"], [f"'{text}", f"'{text}"]]
    assert frame.iloc[0, 0] == text


def test_numbers_and_ordinary_text_are_unchanged():
    frame = pd.DataFrame(
        {"name": ['Société "A",\n4%', "B"], "face": [-0.1 - 0.2, 3], "mixed": [-2, "x"]}
    )
    assert cells(frame) == [list(frame.columns), *frame.to_numpy().tolist()]


def test_dates_gaps_and_an_unnamed_index_of_names():
    frame = pd.DataFrame({"maturity": pd.to_datetime(["2030-05-15", None])}, ["A", "B"])
    assert cells(frame) == [["name", "maturity"], ["A", "2030-05-15"], ["B", ""]]


def test_an_empty_table_keeps_its_header():
    assert cells(pd.DataFrame(columns=["name", "face"])) == [["name", "face"]]
