from datetime import datetime

import pytest

import durationlib as dl
from durationlib.explore import Workbench

BONDS = (
    b"Name,Coupon %,Maturity,Price\nA,4,01/02/2029,99\nB,4,01/02/2036,97\nOld,4,01/02/2020,100\n"
)


def upload(field, content, name="file.csv"):
    entry = {"name": name, "type": "", "size": len(content), "content": memoryview(content)}
    field.file.value = ({**entry, "last_modified": datetime.now()},)


def test_the_form_asks_for_what_it_must_not_guess():
    form = Workbench()
    upload(form.bonds, BONDS)
    assert form.trades is None
    assert "Enter the settlement date" in form.result.value
    form.settlement.value = "2024-06-03"
    assert "dayfirst" in form.result.value
    for options, message in [("print(1)", "write the options"), ("dayfrist=True", "dayfrist")]:
        form.bonds.options.value = options
        assert message in form.result.value
    form.bonds.options.value = "dayfirst=True"
    assert list(form.trades.index) == ["A", "B"]
    assert "matured by the settlement date" in form.result.value
    form.horizon.value = 30
    assert form.trades is None
    assert "these bonds reach" in form.result.value
    form.bonds.file.value, form.horizon.value = (), 7
    assert "made-up sample" in form.result.value


def test_ten_lines_from_files_to_face_amounts(shared_data):
    with pytest.warns(dl.files.SetAsideWarning):
        table = dl.read_bonds(shared_data / "securityprice-2023-01-03.csv")
    curve = dl.read_curves(shared_data / "daily-treasury-rates-2023.csv").curve("2023-01-03")
    bonds = dl.Bonds.from_frame(table)
    flows = bonds.cash_flows("2023-01-03")
    prices = bonds.risk("2023-01-03", clean_price=table["clean_price"])["dirty_price"]
    hedge = dl.immunize.min_m_square(flows, curve, dl.CashFlows([7], [1_000_000]))
    trades = hedge.trades(prices)

    bought = flows.combined(trades["face"].reindex(flows.names, fill_value=0) / 100)
    assert dl.horizon_value(bought, curve, 7) == pytest.approx(1_000_000)
    assert dl.duration(bought, curve) == pytest.approx(7)
    assert trades["cost"].sum() == pytest.approx(1_000_000 * curve.discount(7), rel=0.01)

    form = Workbench()
    upload(form.bonds, (shared_data / "securityprice-2023-01-03.csv").read_bytes())
    form.settlement.value = "2023-01-03"
    assert form.trades["cost"].sum() == pytest.approx(trades["cost"].sum(), rel=0.01)
    upload(form.curve, (shared_data / "daily-treasury-rates-2023.csv").read_bytes())
    assert form.trades.equals(trades)
    assert "Rows set aside: 58" in form.result.value
