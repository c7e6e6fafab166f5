"""Prints the errors of the transition model's fit, each deal from those before it: `python -m tools.liquidity_errors`.

`tools.rebuild_market` writes the same table into the manual.
"""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from surveil.analysis.pricing.market.liquidity import Habits, fit_liquidity, model_spreads, transition_quotes
from surveil.analysis.pricing.market.quotes import IssueMargin
from surveil.core.units import Floats
from tools.walk_forward import DESIGN_ENDS, Spreads, carried_forward, error_row, samples_of

PAGE = Path(__file__).parents[1] / "docs" / "models" / "market-calibration.md"

_TABLE = re.compile(r"(<!-- Written by tools/rebuild_market.py. -->\n).*?(\n<!-- To here. -->)", re.DOTALL)
_GUESS = Habits(0.5, 30, 1.5, 0.7, 1, 0.7, 0.05)
_REACH = np.log(30)
"""How far the search may go from the guess, in logs."""


def likeliest_habits(quotes: Sequence[IssueMargin]) -> Habits:
    """Maximise the likelihood of the margins before DESIGN_ENDS."""
    end = quotes[0].setting._replace(day=DESIGN_ENDS)

    def unlikeliness(logs: Floats) -> float:
        fit = fit_liquidity(quotes, end, Habits(*np.exp(logs)))
        assert fit is not None
        return -fit.log_likelihood

    guess: Floats = np.log(_GUESS)
    # The model keeps a weight of a quarter at least, so that a worse pool always costs more.
    bounds = [(np.log(0.25), 0.0), *((x - _REACH, x + _REACH) for x in guess[1:])]
    found = minimize(unlikeliness, guess, method="L-BFGS-B", bounds=bounds)
    return Habits(*(float(f"{value:.2g}") for value in np.exp(found.x)))


def predicted(quotes: Sequence[IssueMargin], habits: Habits) -> tuple[Spreads, list[float]]:
    """Return each class's fair spread from the deals before its own, and each deal's premium. The first has none."""
    spreads, premia = {}, []
    for setting in dict.fromkeys(quote.setting for quote in quotes):
        if fit := fit_liquidity(quotes, setting, habits):
            own = [quote for quote in quotes if quote.setting == setting]
            for quote, (model,) in zip(
                own, model_spreads(own, np.array([fit.house_premium_pct])), strict=True
            ):
                spreads[quote] = model + fit.liquidity_bp(setting, quote.place, quote.model_bp[0])
            premia.append(fit.house_premium_pct)
    return spreads, premia


def table_of(quotes: Sequence[IssueMargin], habits: Habits) -> str:
    """Return the errors beside those of a control, in which liquidity is the whole margin and has its own habits."""
    samples, (spreads, premia) = samples_of(quotes), predicted(quotes, habits)
    bare = {quote._replace(model_bp=(0.0, 0.0)): quote for quote in quotes}
    control, _ = predicted(list(bare), likeliest_habits(list(bare)))
    methods = {
        "**The transition model, as `price` fits it**": spreads,
        "The same fit with no model": {bare[quote]: spread for quote, spread in control.items()},
        "The last margin of the same class": carried_forward(quotes),
    }
    counts = ", ".join(f"{premium:g} for {premia.count(premium)}" for premium in sorted(set(premia)))
    lines = [
        f"| Prediction | {' | '.join(f'{name} ({len(sample)})' for name, sample in samples.items())} |",
        "|---" * (1 + len(samples)) + "|",
        *(error_row(label, found, samples) for label, found in methods.items()),
        "",
        f"The fitted premium, in points a year, is {counts} of the deals.",
        f"The weight on expected loss is {habits.loss_weight:g}.",
    ]
    return "\n".join(lines)


def write_tables(quotes: Sequence[IssueMargin], habits: Habits) -> None:
    """Print the table, and put it in the manual."""
    table = table_of(quotes, habits)
    print(table)
    page = _TABLE.sub(lambda found: found[1] + table + found[2], PAGE.read_text(encoding="utf-8"))
    PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    print(table_of(*transition_quotes()))
