"""The STACR deals against their presale reports, and the library's CUSIPs against their sources."""

import numpy as np
import pytest

from surveil.commands.shared.margins import assumed_margins
from surveil.terms.deal.schedule import schedule_of
from tests.db.test_library_sources import documented, rows

# A final figure is finer than the presale's: FHFA's, and that of Capponi, Van Nieuwerburgh and Wu.
FINAL_MILLIONS = {"2016-DNA2": 30_121, "2017-DNA1": 33_970}


@pytest.fixture
def presales(library, data):
    return [(library["STACR-" + row["deal"]], row) for row in rows(data / "deals/stacr_presale_pools.csv")]


def test_sizes_counts_and_maturities(presales):
    for deal, row in presales:
        if row["pool_upb_musd"]:
            millions = FINAL_MILLIONS.get(row["deal"], float(row["pool_upb_musd"]))
            assert deal.cutoff_balance / 1e6 == pytest.approx(millions, abs=0.001), deal.name
            assert documented(deal, "cutoff_balance") == ("over 97%" not in row["note"]), deal.name
        if row["loans"]:
            assert deal.pool.loan_count == int(row["loans"]), deal.name
        if row["maturity"]:
            assert str(schedule_of(deal).payment_date[-1]).startswith(row["maturity"]), deal.name


def test_a_loan_count_is_documented_only_where_a_presale_gives_it(library, presales):
    stacr = [deal for name, deal in library.items() if name.startswith("STACR") and deal.pool.loan_count]
    found = {deal.name for deal in stacr if documented(deal, "pool.loan_count")}
    assert found == {deal.name for deal, row in presales if row["loans"]}


@pytest.mark.parametrize(("mean", "count"), [("fico", 7), ("ltv_pct", 2), ("dti_pct", 5)])
def test_a_mix_has_the_printed_means(presales, mean, count):
    printed = [(deal, float(row[mean])) for deal, row in presales if row[mean]]
    assert len(printed) == count
    for deal, figure in printed:
        values, shares = zip(*((getattr(x, mean), x.share_pct) for x in deal.pool.credit_mix), strict=True)
        assert np.average(values, weights=shares) == pytest.approx(figure, abs=0.05), deal.name
        assert documented(deal, f"pool.{mean}")


def test_dollar_stacks(library, data):
    for row in rows(data / "deals/stacr_presale_stacks.csv"):
        deal = library["STACR-" + row["deal"]]
        (layer,) = (each for each in deal.classes if each.name == row["class"])
        assert (layer.note_balance, layer.retained_balance) == (
            float(row["note_balance"]),
            float(row["retained_balance"]),
        )
        (attach,) = (each.attach for each in deal.tranches if each.name == row["class"])
        assert not row["attach_pct"] or 100 * attach == pytest.approx(float(row["attach_pct"]), abs=1e-6)


def test_a_split_class_keeps_the_documented_margin_of_the_whole(library):
    assert assumed_margins(library["STACR-2020-DNA6"]) == {"M-2A", "M-2B"}
    assert assumed_margins(library["STACR-2016-HQA3"]) == {"M-3A", "M-3B"}
