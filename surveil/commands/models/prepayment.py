"""The household model's prepayment curves, fitted to loan performance files."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from surveil.commands.shared.inputs import FilePath, listed
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError
from surveil.core.progress import Progress
from surveil.economy.history import MORTGAGE_RATE, history_of, month_name
from surveil.models.household.fit import exposure, fit_groups
from surveil.models.household.parameters import COUPON_GROUPS
from surveil.readers.documents.yaml_tree import to_yaml
from surveil.readers.loans.files import stream_loan_months
from surveil.store.location import Database
from surveil.store.series import StoredSeries
from surveil.terms.scenario.household import SCurve

_TERMS = ["ceiling_pct", "slope", "slope_per_month", "slope_per_prepaid"]
_ERRORS = ["ceiling_se_pct", "slope_se", "slope_per_month_se", "slope_per_prepaid_se"]
_SCALE = np.array([100, 1, 1, 1])


def fit_prepayment(
    files: FilePath | Sequence[FilePath], *, db: Database = None, progress: Progress | None = None
) -> pd.DataFrame:
    """Fit the household model's S-curve to performance files, with a row for each coupon group in them.

    A group with too little data has `fitted` false and the published terms, and a note says why. `rmse_cpr`
    is the error in the group's CPR from month to month, in points, beside that of the published curve.
    """
    history, cells = history_of(StoredSeries(db)), exposure(stream_loan_months(listed(files), progress))
    if cells.empty:
        raise InputError(
            "no loan is current in one month and reported in the next; add monthly performance files"
        )
    last = int(history.mortgage_rate.months[-1])
    late = cells["made"] + cells["age"] - 1 > last
    extend = f"mortgage rates end in {month_name(last)}; `surveil fetch {MORTGAGE_RATE}` extends them"
    if late.all():
        raise InputError(f"the files' months are too recent: {extend}")

    fits = fit_groups(cells[~late], history.mortgage_rate)
    faults = [f"coupon {fit.coupon} cannot be fitted: {fit.fault}" for fit in fits if fit.fault]
    if len(faults) == len(fits):
        raise InputError(*(f"{fault}; add more loans or more months" for fault in faults))
    frame = pd.DataFrame(
        {
            "coupon": fit.coupon,
            "loan_months": fit.loan_months,
            "payoffs": fit.payoffs,
            "fitted": not fit.fault,
        }
        | dict(zip(_TERMS + _ERRORS, [*fit.terms * _SCALE, *fit.errors * _SCALE], strict=True))
        | {"rmse_cpr": 100 * fit.rmse, "published_rmse_cpr": 100 * fit.published_rmse}
        for fit in fits
    )
    absent = ", ".join(str(coupon) for coupon in COUPON_GROUPS if coupon not in set(frame["coupon"]))
    notes = [
        "Monthly prepayment is ceiling / (1 + exp(-slope x (incentive - 0.005))). A term that the data do not "
        "support is 0. Give 30-year loans only: the incentive is against the 30-year rate.",
        *(f"{fault.capitalize()}. It keeps the published curve." for fault in faults),
        f"Coupons with no loans keep the published curve: {absent}." * bool(absent),
        f"Left out: {cells['loans'][late].sum():,.0f} loan-months, since {extend}." * bool(late.any()),
    ]
    return noted(frame, [*notes, *history.notes])


def prepayment_file(
    files: FilePath | Sequence[FilePath], *, db: Database = None, progress: Progress | None = None
) -> str:
    """Return what `fit_prepayment` finds as a scenario file, for `price` or, given an economy, `replay`."""
    frame = fit_prepayment(files, db=db, progress=progress)
    curves = [
        SCurve(coupon=int(row["coupon"]), **{name: float(f"{row[name]:.6g}") for name in _TERMS}).model_dump()
        for _, row in frame[frame["fitted"]].iterrows()
    ]
    document = {"kind": "scenario", "name": "fitted-prepayment", "model": "household"}
    comments = "".join(f"# {note}\n" for note in frame.attrs["notes"])
    return comments + to_yaml(
        {**document, "already_delinquent": {"default_pct": 30}, "household": {"prepayment": curves}}
    )
