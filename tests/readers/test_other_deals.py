from surveil import api
from tests.shipped import DNA1


def test_rows_left_out_by_the_deal_option_are_named(loaded, tmp_path):
    (tmp_path / "m.csv").write_text(
        "deal,month,pool_balance\n2026-dna1,2026-03,2.2e10\n2026-dnal,2026-04,2.1e10\n"
    )
    notes = " ".join(api.load(tmp_path / "m.csv", deal=DNA1).attrs["notes"])
    assert "1 rows name other deals, such as '2026-dnal'" in notes
    assert len(api.reported(DNA1)) == 1
