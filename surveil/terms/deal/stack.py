"""Turns a stack as a term sheet prints it into dollars that add up to the pool.

The pool's balance and every size in dollars are kept as printed. A layer with no size of its own runs from the top of
the one below to its own printed top, and its twin takes what the notes leave. The top class takes the rest of the pool.
Printed figures may disagree by their rounding, and no more.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from surveil.core.model import Fault
from surveil.core.units import dollars, scaled
from surveil.terms.deal.printed import PrintedClass

RETENTION_PCT = 5
"""The share of each sold layer that the agencies keep, and the least that the risk retention rules allow."""
_GRID_PCT = 0.005
"""Issuers set attachment points on this grid, and then round the notes."""
_FRACTIONS_BELOW = 0.15
_LEAST_SOLD = 0.005
_MOSTLY_SOLD_FROM_PCT = 1
"""From this attachment point up, the agencies have sold at least half of nearly every layer that they offered."""


class _MisfitError(Exception):
    """Figures that contradict each other. Its arguments are a row's position, one of its fields, and why."""


class Sized(NamedTuple):
    """A layer in cents. Each reason says how a balance was derived, and is empty for one that was printed."""

    note: int
    retained: int
    note_reason: str = ""
    retained_reason: str = ""


@dataclass
class Sizing:
    """Sizes rows that run from the top down. The first is the top class, and the last attaches at zero.

    A fault's location is a row's position and one of its fields. `warnings` name the classes of which too little is
    retained, and `doubts` word whatever else is odd but possible.
    """

    rows: Sequence[PrintedClass]
    pool: int
    """In cents."""
    kept_pct: float | None = None
    """The retained share of each sold class that prints none of its own."""
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def layers(self) -> list[Sized] | None:
        """Return each row's layer, or None if there are faults."""
        self._check_points()
        if self.faults:
            return None
        found: list[Sized] = []
        below = 0
        try:
            for position in range(len(self.rows) - 1, 0, -1):
                self._check_attachment(position, below)
                found.append(layer := self._layer(position, below))
                below += layer.note + layer.retained
            return [self._top(below), *reversed(found)]
        except _MisfitError as misfit:
            position, key, why = misfit.args
            self.faults.append((() if position is None else (position, key), why))
            return None

    def _check_points(self) -> None:
        points = [
            ((position, key), value)
            for position, row in enumerate(self.rows)
            for key in ("detach_pct", "attach_pct")
            if (value := getattr(row, key)) is not None and (position, key) != (0, "detach_pct")
        ]
        at, highest = max(points, key=lambda point: point[1], default=((), 0))
        if 0 < highest < _FRACTIONS_BELOW:
            self.faults.append((at, f"looks like a fraction; write {100 * highest:g} for {100 * highest:g}%"))
        for (above, high), (at, low) in pairwise(points):
            is_one_point = (above[1], at[1]) == ("attach_pct", "detach_pct") and at[0] == above[0] + 1
            name = self.rows[above[0]].name
            if is_one_point and abs(high - low) > 2 * self._rounding_pct:
                advice = "correct one of them, or add the class between"
                self.faults.append((at, f"is {low:g}%, but {name} above it attaches at {high:g}%; {advice}"))
            elif not is_one_point and low >= high:
                point = f"{name}'s {'attachment' if above[1] == 'attach_pct' else 'detachment'} point"
                advice = "list the classes from the top down, with falling attachment points"
                self.faults.append((at, f"{low:g}% is not below {point}, {high:g}%; {advice}"))

    @property
    def _rounding_pct(self) -> float:
        """Half a unit in the last place of the printed points, which are taken to have at least two decimals."""
        points = [
            point or 0 for row in self.rows for point in (row.attach_pct, row.detach_pct, row.thickness_pct)
        ]
        places = next((n for n in range(2, 5) if all(round(point, n) == point for point in points)), 5)
        return 0.5 * 10.0**-places + 1e-9

    def _slack(self, cents: float, points: int = 1) -> float:
        """Return by how many cents an amount may be off, if it rests on the pool's balance and on printed points."""
        return points * self._rounding_pct / 100 * self.pool + cents * _rounding(self.pool) / self.pool

    def _of_pool(self, pct: float) -> int:
        return round(pct / 100 * self.pool)

    def _check_attachment(self, position: int, below: int) -> None:
        row = self.rows[position]
        if row.attach_pct is not None and abs(self._of_pool(row.attach_pct) - below) > self._slack(below, 2):
            why = f"is {row.attach_pct:g}%, but the classes below it come to {100 * below / self.pool:.3f}%"
            raise _MisfitError(position, "attach_pct", f"{why} of the pool; correct one of them")

    def _layer(self, position: int, below: int) -> Sized:
        row, above = self.rows[position], self.rows[position - 1]
        top_pct = above.attach_pct if row.detach_pct is None else row.detach_pct
        by_points = None if top_pct is None else self._of_pool(top_pct) - below
        by_thickness = None if row.thickness_pct is None else self._of_pool(row.thickness_pct)
        note, kept = (None if each is None else scaled(each, 100) for each in (row.notes, row.kept))
        by_parts = None if note is None or kept is None else note + kept
        whole = None if row.layer_balance is None else scaled(row.layer_balance, 100)
        sizes = {
            "balance": by_parts,
            "layer_balance": whole,
            "detach_pct": by_points,
            "thickness_pct": by_thickness,
        }
        printed = [(key, size) for key, size in sizes.items() if size is not None]
        if not printed:
            return self._from_notes(position, note, below)
        key, size = printed[0]
        for _, other in printed[1:]:
            if abs(other - size) > self._slack(below + size, 2) + min(_rounding(size), _rounding(other)):
                why = f"makes the layer {_money(size)}, but its other figures make it {_money(other)}"
                raise _MisfitError(position, key, f"{why}; correct one of them")
        if size <= 0:
            raise _MisfitError(
                position, key, f"leaves nothing for {row.name}; correct it, or remove the class"
            )
        exact = key in ("balance", "layer_balance")
        is_high = below >= self._of_pool(_MOSTLY_SOLD_FROM_PCT)
        layer = self._split(position, size, note, kept, 0 if exact else self._slack(size, 2))
        if note and note < 0.49 * size and is_high and not exact and row.kept_pct is None:
            self.doubts.append(
                f"the notes of {row.name} are only {100 * note / size:.0f}% of their layer. "
                "Check their size and the pool's balance, and that no class above them is left out."
            )
        return layer

    def _split(self, position: int, size: int, note: int | None, kept: int | None, slack: float) -> Sized:
        """Part a layer between the notes and the twin."""
        row = self.rows[position]
        share = self.kept_pct if row.kept_pct is None else row.kept_pct
        if row.is_retained:
            return Sized(0, size)
        key = "retained_balance" if note is None else "balance"
        if (part := note or kept or 0) > size + slack or (note is None and part >= size):
            why = f"{_money(part)} is more than the whole layer, which is {100 * size / self.pool:.3f}% of the pool"
            raise _MisfitError(
                position, key, f"{why}, or {_money(size)}; correct it, or the attachment points"
            )
        if note is not None:
            if note < _LEAST_SOLD * size:
                raise _MisfitError(
                    position, key, f"{_money(note)} of a layer of {_money(size)}; write it in dollars"
                )
            layer = Sized(
                note, max(size - note, 0), "", "" if kept is not None else "derived: the layer less the notes"
            )
        elif kept is not None:
            layer = Sized(size - kept, kept, "derived: the layer less its twin")
        else:
            reason = (
                "" if share is not None else f"derived: the usual {RETENTION_PCT}% of the layer is retained"
            )
            kept = round(size * (RETENTION_PCT if share is None else share) / 100)
            layer, slack = Sized(size - kept, kept, reason, reason), 0
        found_pct, leeway = 100 * layer.retained / size, 100 * slack / size
        if row.kept_pct is not None and abs(found_pct - row.kept_pct) > leeway + 0.5:
            why = f"leaves the issuer {row.kept_pct:g}%, but the class's sizes leave it {found_pct:.1f}%"
            raise _MisfitError(
                position, "retained_pct", f"{why}; correct one, or call a whole layer layer_balance"
            )
        self._check_retention(row, found_pct + leeway, found_pct)
        return layer

    def _from_notes(self, position: int, note: int | None, below: int) -> Sized:
        """Size a layer whose top is not printed, from its notes and the share of it that they are."""
        row = self.rows[position]
        if not note and position > 1:
            raise _MisfitError(
                position - 1, "attach_pct", f"is missing; add it, or the size of {row.name} below"
            )
        if not note:
            raise _MisfitError(position, "detach_pct", f"is missing; add it, or the size of {row.name}")
        share = next(each for each in (row.kept_pct, self.kept_pct, RETENTION_PCT) if each is not None)
        size = round(note / (1 - min(share, 99.99) / 100))
        on_grid = self._of_pool(round(100 * (below + size) / self.pool / _GRID_PCT) * _GRID_PCT) - below
        if row.attach_pct is not None and on_grid >= note and abs(on_grid - size) < 0.0025 * size:
            size = on_grid
        if size < 1e-5 * self.pool:
            raise _MisfitError(
                position, "balance", f"{_money(note)} is too small for its pool; write it in dollars"
            )
        self._check_retention(row, share, share)
        # Where no higher point is printed, the sheet goes by sizes alone.
        if row.kept_pct is None and any(higher.attach_pct for higher in self.rows[: position - 1]):
            self.doubts.append(
                f"{self.rows[position - 1].name} has no attachment point. It is put at "
                f"{100 * (below + size) / self.pool:.3f}%, which holds only if {100 - share:g}% of {row.name} was sold."
            )
        return Sized(
            note, size - note, "", f"derived: the notes are taken to be {100 - share:g}% of the layer"
        )

    def _check_retention(self, row: PrintedClass, at_most_pct: float, found_pct: float) -> None:
        if at_most_pct < RETENTION_PCT - 0.01:
            self.warnings.append(f"{found_pct:.1f}% of {row.name}")

    def _top(self, below: int) -> Sized:
        row, rest = self.rows[0], self.pool - below
        printed = None if (size := row.kept or row.layer_balance) is None else scaled(size, 100)
        if rest <= 0:
            raise _MisfitError(
                None, "", f"the classes come to {_money(below)}, more than the pool's {_money(self.pool)}"
            )
        self._check_attachment(0, below)
        if printed and abs(printed - rest) > _rounding(printed) + _rounding(self.pool) + self._slack(0):
            why = f"is {_money(printed)}, but the pool less the other classes is {_money(rest)}"
            raise _MisfitError(0, "balance", f"{why}; correct one of them, or leave this out")
        return Sized(0, rest, "", "" if printed == rest else "derived: the pool less the other classes")


def _rounding(cents: int) -> float:
    """Return by how much a printed amount may be rounded: half its last digit that is not 0, up to 0.25% of it."""
    zeros = len(str(cents)) - len(str(cents).rstrip("0"))
    return min(0.5 * 10.0**zeros, 0.0025 * abs(cents))


def _money(cents: int) -> str:
    return f"${dollars(cents):,.0f}"
