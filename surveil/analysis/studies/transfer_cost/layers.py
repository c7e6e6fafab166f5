"""What an issuer pays to transfer a pool's credit risk: Golding and Lucas (2020), sections 3.2, 4.4.2 and 6.

default cost = sum over layers of (size x spread) / pool
retained share = the part of that sum that is on the issuer's own holdings
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import terms_of, weakest

FIRST_LOSS_SPREAD, FIRST_LOSS_DEPTH = 0.25, 0.001
"""The notional spread of STACR 2019-DNA1's B-3H, and its share of the pool (the paper's Tables 1 and 2)."""

EVERY_LAYER = "*"


class LayerCost(NamedTuple):
    """One layer at closing. Balances are dollars, and the spread is a fraction a year."""

    name: str
    sold: float
    retained: float
    spread: float
    source: str
    """Where the spread comes from: `margin`, `deemed margin`, `given`, `senior spread` or `rule`."""
    spread_status: str
    size_status: str
    """Each is `documented`, `given` or `assumed`, as a deal's terms are."""

    @property
    def cost(self) -> float:
        """Dollars a year."""
        return (self.sold + self.retained) * self.spread


class TransferCost(NamedTuple):
    """A deal's totals at closing. Costs are fractions of the pool a year; a share of nothing is zero."""

    default_cost: float
    investor_cost: float
    retained_share: float
    assumed_share: float
    """The part of the default cost that rests on spreads that no document states."""
    sold_share: float
    """The notes over the pool."""
    average_margin: float
    """Of the notes."""


def layer_costs(deal: Deal, senior_spread: float, given: Mapping[str, float]) -> list[LayerCost]:
    """Give each layer a spread, from the top down.

    A retained twin earns its sold class's margin, and the top layer `senior_spread`. Any other wholly
    retained layer takes the first of: its entry in `given`, the entry for EVERY_LAYER, its deemed margin, and
    the rule of `unpriced_spread`.
    """
    status = {term.name: term.status for term in terms_of(deal.document())}
    bounds = {tranche.layer: (tranche.attach, tranche.detach) for tranche in deal.tranches}
    layers: list[LayerCost] = []
    for position, layer in enumerate(deal.classes):
        chosen = None if layer.sold else given.get(layer.name, given.get(EVERY_LAYER))
        term = f"classes.{layer.name}"
        if position == 0:
            spread, source = senior_spread, "senior spread"
        elif chosen is not None:
            spread, source = chosen, "given"
        elif layer.margin_pct is not None:
            spread, source = layer.margin_pct / 100, "margin" if layer.sold else "deemed margin"
        else:
            spread, source = unpriced_spread(*bounds[position], layers[-1].spread), "rule"
        stated = (
            status.get(f"{term}.margin_pct", "documented")
            if source in ("margin", "deemed margin")
            else "assumed"
        )
        sizes = ("cutoff_balance", f"{term}.note_balance", f"{term}.retained_balance")
        sized = weakest(status[name] for name in sizes if name in status)
        layers.append(
            LayerCost(layer.name, layer.note_balance, layer.retained_balance, spread, source, stated, sized)
        )
    return layers


def unpriced_spread(attach: float, detach: float, spread_above: float) -> float:
    """Return the mean spread of a retained layer that has no margin.

    The pool's first 0.10% of loss earns 25%, as in the paper. The rest earns the spread of the layer above,
    which is the least that it can be worth: 25% on a layer twenty times as thick would swamp the total.
    """
    # Layers are sized to the dollar, so one of 0.10% misses that depth by a hair.
    first_loss = round(min(max(FIRST_LOSS_DEPTH - attach, 0) / (detach - attach), 1), 6)
    return spread_above + first_loss * max(FIRST_LOSS_SPREAD - spread_above, 0)


def transfer_cost(layers: Sequence[LayerCost]) -> TransferCost:
    """Add up all the layers of a deal (section 3.2)."""
    pool = sum(layer.sold + layer.retained for layer in layers)
    sold = sum(layer.sold for layer in layers)
    total = sum(layer.cost for layer in layers)
    paid = sum(layer.sold * layer.spread for layer in layers)
    assumed = sum(layer.cost for layer in layers if layer.spread_status == "assumed")
    return TransferCost(
        default_cost=total / pool,
        investor_cost=paid / pool,
        retained_share=1 - paid / total if total else 0.0,
        assumed_share=assumed / total if total else 0.0,
        sold_share=sold / pool,
        average_margin=paid / sold if sold else 0.0,
    )
