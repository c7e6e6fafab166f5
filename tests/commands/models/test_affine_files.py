"""Economy files, and the command that writes them."""

import io

import numpy as np
import pandas as pd
import pytest

from surveil.core.errors import InputError
from surveil.economy.affine.shipped import economy_at
from surveil.readers.documents.read import read_economy
from surveil.readers.documents.yaml_tree import to_yaml

ECONOMY = economy_at(49 * 12, {})[0]


def written(folder, *changes):
    """Write the economy with each (key, ..., value) changed."""
    document = ECONOMY.document()
    for *keys, last, value in changes:
        part = document
        for key in keys:
            part = part[key]
        part[last] = value
    path = folder / "economy.yaml"
    path.write_text(to_yaml(document))
    return path


def test_a_file_reads_back_though_its_risk_neutral_var_is_explosive(tmp_path):
    neutral = ECONOMY.companion - np.linalg.cholesky(ECONOMY.covariance) @ ECONOMY.risk_slope
    assert np.abs(np.linalg.eigvals(neutral)).max() > 1
    assert read_economy(written(tmp_path)) == ECONOMY


@pytest.mark.parametrize(
    ("change", "message", "line_has"),
    [
        (
            ("companion", 5, 5, 1.01),
            "physical VAR is explosive: its largest eigenvalue is 1.0100",
            "companion",
        ),
        (("covariance", 4, 4, -1e-6), "not positive definite: raise the variance of layoffs", "covariance"),
        (("covariance", 1, 1, 1e-9), "not positive definite: raise the variance of slope", "covariance"),
        (("covariance", 0, 1, 0.0), "not symmetric: row 1, column 2", "covariance"),
        (("covariance", 6, 6, 2.9), "fractions, not percent", "covariance"),
        (("companion", 2, [0.5, 0.25]), "has 2 entries", "[0.5, 0.25]"),
        (("risk_slope", []), "has 0 entries", "risk_slope"),
        (("risk_level", 4, 0.5), "does not price the shock to layoffs", "risk_level"),
        (("risk_level", 0, "nan"), "risk_level[1]", "risk_level"),
        (("means", "slope_pct", float("inf")), "means.slope_pct", "means"),
        (("start", "month", "2019-13"), "YYYY-MM", "start"),
        (("morgage_slope", 1), "Did you mean mortgage_slope", "morgage"),
        (("kind", "deal"), "is not an economy", "kind"),
        (("format", 2), "format 2 is unknown", "format"),
    ],
)
def test_impossible_parameters_are_refused_with_their_line(tmp_path, change, message, line_has):
    path = written(tmp_path, change)
    with pytest.raises(InputError) as caught:
        read_economy(path)
    (problem,) = caught.value.problems
    assert message in problem.message
    assert line_has in path.read_text().splitlines()[problem.line - 1]


def test_all_faults_come_at_once(tmp_path):
    with pytest.raises(InputError, match=r"(?s)explosive.*not positive definite"):
        read_economy(written(tmp_path, ("companion", 0, 0, 1.5), ("covariance", 0, 0, 0)))


def test_the_command_says_what_to_fetch(surveil):
    result = surveil("estimate")
    assert result.status == 2
    assert "surveil fetch BAA10Y JTSLDR A229RC0 MORTGAGE30US" in " ".join(result.err.split())
    assert "YYYY-MM" in surveil("estimate --to 2024").err


def test_the_command_prints_and_saves_an_estimate(surveil, data, tmp_path):
    names = ("BAA10Y", "JTSLDR", "A229RC0", "MORTGAGE30US")
    assert surveil("load", *(data / "fred" / f"{name}.csv" for name in names)).status == 0
    shown = surveil("estimate --to 2025-02").out
    assert "Companion matrix" in shown
    assert "FHFA index" in shown
    table = pd.read_csv(io.StringIO(surveil("estimate --to 2025-02 --format csv").out), index_col=[0, 1, 2])
    assert table.loc[("companion", "layoffs", "layoffs"), "value"] == pytest.approx(0.5258, abs=1e-4)
    assert surveil("estimate --to 2025-02 --as-file --out mine.yaml").status == 0
    assert read_economy(tmp_path / "mine.yaml").companion[4][4] == pytest.approx(0.5258, abs=1e-4)
