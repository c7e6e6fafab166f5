"""Ranks positions as their holder would: money lost, money about to be, breaches, doubt, and then early signs."""

from collections.abc import Iterator, Sequence
from math import ceil, inf
from typing import NamedTuple

from surveil.analysis.portfolio.outlook import ClassOutlook, Damage
from surveil.analysis.surveillance.breach_kinds import SERIOUS
from surveil.analysis.surveillance.trouble import SOON_MONTHS, BreachOutlook, Trouble
from surveil.waterfall.writedowns import is_material

CONCERNS = (
    "written down",
    "loss ahead",
    "serious breach",
    "unknown",
    "open breach",
    "near breach",
    "loss in stress",
    "none",
    "not followed",
    "ended",
)
"""From worst to best. A position has the first that fits it."""


class Prospect(NamedTuple):
    """What one scenario brings to a position."""

    scenario: str
    tranche: ClassOutlook
    breaches: BreachOutlook

    @property
    def lost_pct(self) -> float:
        """The class's net write-down, or zero if that is a trifle."""
        lost = self.tranche.writedown_pct or 0
        return lost if is_material(lost, 100) else 0

    @property
    def months(self) -> float:
        """Until a write-down that is material, and stays so."""
        return (self.lost_pct and self.tranche.months_to_material_writedown) or inf


class Concern(NamedTuple):
    """How bad a position is. Of two, the one with the smaller `rank` is the worse."""

    name: str
    reason: str
    measures: tuple[float, ...] = ()
    """What orders the positions of one name, smallest first."""

    @property
    def rank(self) -> tuple[float, ...]:
        return CONCERNS.index(self.name), *self.measures


def concern_of(
    damage: Damage | None, troubles: Sequence[Trouble], doubts: Sequence[str], prospects: Sequence[Prospect]
) -> Concern:
    """Judge a live position. `doubts` say what is not known about it, and `troubles` come gravest first."""
    found = list(_reasons(damage, troubles, doubts, prospects))
    name = min((name for name, _ in found), key=CONCERNS.index, default="none")
    serious = [trouble.headroom for trouble in troubles if trouble.kind in SERIOUS]
    measures = (
        -damage.lost_pct if damage else 0,
        -_sure_loss_pct(prospects),
        min(serious, default=inf),
        not any(trouble.kind == "open" for trouble in troubles),
        min((trouble.months for trouble in troubles), default=inf),
        -max((each.lost_pct for each in prospects), default=0),
        min((each.months for each in prospects), default=inf),
        min((each.breaches.months_to_serious_breach or inf for each in prospects), default=inf),
        min((trouble.headroom for trouble in troubles), default=inf),
    )
    return Concern(name, "; ".join(reason for _, reason in found), measures)


def _sure_loss_pct(prospects: Sequence[Prospect]) -> float:
    """What even the mildest scenario loses. One scenario alone may be any stress, so it makes nothing sure."""
    return min(each.lost_pct for each in prospects) if len(prospects) > 1 else 0


def _reasons(
    damage: Damage | None, troubles: Sequence[Trouble], doubts: Sequence[str], prospects: Sequence[Prospect]
) -> Iterator[tuple[str, str]]:
    """Yield each concern that fits, with its cause in a few words."""
    if damage and is_material(damage.lost_pct, 100):
        yield "written down", f"{damage.tranche} has lost {damage.lost_pct:.3g}%"
    losing = [each for each in prospects if each.lost_pct]
    soonest = min(losing, key=lambda each: each.months, default=None)
    is_soon = soonest and soonest.months <= SOON_MONTHS
    if sure := _sure_loss_pct(prospects):
        yield "loss ahead", f"loses {sure:.3g}% or more in every scenario"
    elif soonest and is_soon:
        yield "loss ahead", f"written down from month {soonest.months} of {soonest.scenario}"
    yield from map(_test_reason, troubles)
    yield from (("unknown", doubt) for doubt in doubts)
    if losing and not sure and not is_soon:
        worst = max(losing, key=lambda each: each.lost_pct)
        yield "loss in stress", f"loses {worst.lost_pct:.3g}% in {worst.scenario}"


def _test_reason(trouble: Trouble) -> tuple[str, str]:
    distance = abs(trouble.headroom)
    points = f"{distance:.{5 if distance < 0.01 else 2}f} points"
    if trouble.kind == "near":
        trend = (
            f", gone by month {ceil(trouble.months)} at its trend" if trouble.months <= SOON_MONTHS else ""
        )
        return "near breach", f"{trouble.test} has {points} left{trend}"
    if trouble.headroom >= 0 and trouble.kind == "recurring":
        return "serious breach", f"{trouble.test} passes, but keeps failing"
    how = "so far slight" if trouble.kind == "open" else trouble.kind
    name = "open breach" if trouble.kind == "open" else "serious breach"
    return name, f"{trouble.test} breached by {points} ({how})"
