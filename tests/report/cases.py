"""The deals of the report's tests, as documents."""

from tests.builders import SUBORDINATE, layer, small_deal

DEAL = '=1+1</script><img src=x onerror=alert(1)>{{ 7*7 }}"'
CLASS = "<b>M</b>&amp;%{y}<br>$x$"
SCENARIO = "@<a href='x'>bad</a><!--"
REASON = "</td><script>alert(2)</script>"

TESTS = {
    "credit_enhancement": {"minimum_pct": 4.5},
    "cumulative_loss": {"limits_pct": [1]},
    "delinquency": {"factor_pct": 50},
    "ssra": {"threshold_pct": 3.1},
}


def plain_deal():
    """The small deal, which closes at 4% and so below its minimum credit enhancement."""
    deal = small_deal(tests=TESTS, maturity_payment=36).model_dump(mode="json", exclude_none=True)
    deal["pool"]["credit_mix"] = [{"share_pct": 100, "fico": 640, "ltv_pct": 105, "dti_pct": 50}]
    return deal


def hostile_deal():
    classes = (layer("A-H", 0, 960_000), layer(CLASS, 19_000, 1_000, 1), *SUBORDINATE[1:])
    deal = small_deal(name=DEAL, classes=classes, tests=TESTS, provenance={"tests": {"assumed": REASON}})
    return deal.model_dump(mode="json", exclude_none=True)
