"""Prints the errors of the household model's fit, each deal from those before it: `python -m tools.walk_forward`.

With `--design` it prints instead the likeness that is likeliest on the deals to 2018.
"""

import sys
from collections import Counter
from collections.abc import Sequence
from datetime import date

import numpy as np
from scipy.optimize import minimize

from surveil.analysis.pricing.market.calibration import LIKENESS, Likeness, calibrate
from surveil.analysis.pricing.market.quotes import GRID, IssueMargin, shipped_quotes
from surveil.core.units import Floats
from surveil.terms.scenario.pricing import Premia
from surveil.validation.capponi_classes import paper_classes

DESIGN_ENDS = date(2019, 1, 1)
_GUESS = Likeness(1, 2, 1, 0.5, 300, 100, 100, 30, 100, 20)

Spreads = dict[IssueMargin, float]


def walk_forward(quotes: Sequence[IssueMargin], likeness: Likeness = LIKENESS) -> dict[IssueMargin, float]:
    """Return each class's calibrated spread from the deals before its own. The first deal's have none."""
    first = min(quote.setting.day for quote in quotes)
    spreads = {}
    for setting in dict.fromkeys(quote.setting for quote in quotes if quote.setting.day > first):
        fit = calibrate(quotes, setting, likeness)
        for quote in (quote for quote in quotes if quote.setting == setting):
            model = quote.model_bp[fit.point]
            spreads[quote] = model + fit.liquidity_bp(setting, quote.place, model, quote.model_bp[0])
    return spreads


def design(quotes: Sequence[IssueMargin]) -> Likeness:
    """Maximise the likelihood of the margins before DESIGN_ENDS."""
    end = quotes[0].setting._replace(day=DESIGN_ENDS)

    def unlikeliness(logs: Floats) -> float:
        return -calibrate(quotes, end, Likeness(*np.exp(logs))).log_likelihood

    guess: Floats = np.log(_GUESS)
    found = minimize(unlikeliness, guess, method="L-BFGS-B", bounds=[(-3.0, 9.0)] * len(guess))
    return Likeness(*(float(f"{value:.2g}") for value in np.exp(found.x)))


def _earlier(quotes: Sequence[IssueMargin], quote: IssueMargin) -> list[IssueMargin]:
    return [other for other in quotes if other.setting.day < quote.setting.day]


def carried_forward(quotes: Sequence[IssueMargin]) -> Spreads:
    """Give each class the margin of the latest earlier class of its name."""
    same = {quote: [x for x in _earlier(quotes, quote) if x.tranche == quote.tranche] for quote in quotes}
    return {quote: found[-1].margin_bp for quote, found in same.items() if found}


def one_spread(quotes: Sequence[IssueMargin]) -> Spreads:
    """Fit the prices of risk and one liquidity spread for all classes and dates, by least squares."""
    spreads = {}
    for quote in quotes:
        if earlier := _earlier(quotes, quote):
            gaps = np.array([x.margin_bp - np.array(x.model_bp) for x in earlier])
            point = gaps.var(axis=0).argmin()
            spreads[quote] = quote.model_bp[point] + gaps[:, point].mean()
    return spreads


def without_model(quotes: Sequence[IssueMargin]) -> Spreads:
    """Let the liquidity spread be the whole margin, with a likeness of its own."""
    bare = {quote._replace(model_bp=(0.0,)): quote for quote in quotes}
    return {bare[quote]: spread for quote, spread in walk_forward(list(bare), design(list(bare))).items()}


def samples_of(quotes: Sequence[IssueMargin]) -> dict[str, list[IssueMargin]]:
    """Return the classes that are scored: those with an earlier class of their name, in the paper and after it."""
    printed, carried = {(row.deal, row.tranche) for row in paper_classes()}, carried_forward(quotes)
    common = [quote for quote in carried if (quote.deal, quote.tranche) in printed]
    return {
        "To 2018": [quote for quote in common if quote.setting.day < DESIGN_ENDS],
        "From 2019": [quote for quote in common if quote.setting.day >= DESIGN_ENDS],
        "Both": common,
        "Later than the paper": [quote for quote in carried if quote not in common],
    }


def error_row(label: str, spreads: Spreads, samples: dict[str, list[IssueMargin]]) -> str:
    """Return a table's row of root mean square errors, with a cell for each sample."""
    errors = [[spreads[x] - x.margin_bp for x in sample if x in spreads] for sample in samples.values()]
    cells = (f"{np.sqrt(np.square(gaps).mean()):.0f}" if gaps else "" for gaps in errors)
    return f"| {label} | {' | '.join(cells)} |"


def main(quotes: Sequence[IssueMargin]) -> None:
    """Print the household model's errors, and those of simpler predictions."""
    printed = {(row.deal, row.tranche): float(row.model_bp) for row in paper_classes()}
    carried, samples = carried_forward(quotes), samples_of(quotes)
    common = samples["Both"]
    methods = {
        "The paper's model": {quote: printed[quote.deal, quote.tranche] for quote in common},
        "Ours, as estimated": {quote: float(quote.model_bp[GRID.index(Premia())]) for quote in quotes},
        "Fitted prices of risk and one liquidity spread": one_spread(quotes),
        "The last margin of the same class": carried,
        "`--calibration market`": walk_forward(quotes),
        "The same with no model": without_model(quotes),
    }
    print("| |", " | ".join(f"{name} ({len(sample)})" for name, sample in samples.items()), "|")
    for label, spreads in methods.items():
        print(error_row(label, spreads, samples))
    settings = dict.fromkeys(quote.setting for quote in carried)
    for point, count in Counter(calibrate(quotes, setting).point for setting in settings).items():
        print(f"{count} deals took {GRID[point]}")


if __name__ == "__main__":
    print(design(shipped_quotes())) if "--design" in sys.argv else main(shipped_quotes())
