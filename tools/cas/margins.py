"""Sets the CAS margins beside the spreads of a calibration that was fitted to earlier STACR deals alone."""

import numpy as np

from surveil.analysis.pricing.market.liquidity import fit_liquidity, model_spreads, transition_quotes
from surveil.analysis.pricing.market.quotes import quotes_in
from surveil.commands.shared.margins import assumed_margins
from surveil.core.shipped import LIBRARY
from surveil.readers.documents.read import read_document
from surveil.terms.deal.deal import Deal
from tools.rebuild_market import quotes_of, transition_spreads


def margin_table() -> str:
    """Price every group at closing, which takes minutes, and return the errors as a table for the manual."""
    stacr, habits = transition_quotes()
    found: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for deal in map(read_document, sorted((LIBRARY / "cas").glob("*.yaml"))):
        assert isinstance(deal, Deal)
        for quote in quotes_in({deal.name: quotes_of(transition_spreads, deal)}):
            fit = fit_liquidity(stacr, quote.setting, habits)
            assert fit is not None
            model = model_spreads([quote], np.array([fit.house_premium_pct])).item()
            spread = model + fit.liquidity_bp(quote.setting, quote.place, quote.model_bp[0])
            standing = "Recalled" if quote.tranche in assumed_margins(deal) else "Documented"
            for classes in ("B" if "B" in quote.tranche else "A and M", "Both"):
                found.setdefault((standing, classes), []).append((spread, quote.margin_bp))
    lines = [
        "| Margins | Classes | Count | Mean error, bp | Mean absolute, bp | Median absolute, % |",
        "|---" * 6 + "|",
    ]
    for (standing, classes), pairs in sorted(found.items()):
        spreads, margins = np.array(pairs).T
        gaps = spreads - margins
        figures = gaps.mean(), np.abs(gaps).mean(), 100 * np.median(np.abs(gaps) / margins)
        lines.append(f"| {standing} | {classes} | {len(pairs)} | {' | '.join(f'{x:.0f}' for x in figures)} |")
    return "\n".join(lines)
