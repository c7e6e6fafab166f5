"""The household model's prepayment curves, fitted to loan performance files."""

import numpy as np
import pandas as pd

from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import TableInputs, listed
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError
from surveil.core.phrases import Phrase, call
from surveil.core.progress import Progress
from surveil.economy.catalog import MORTGAGE_RATE
from surveil.economy.history import history_of, month_name
from surveil.models.household.fit import exposure, fit_groups
from surveil.models.household.parameters import COUPON_GROUPS
from surveil.readers.documents.yaml_tree import to_yaml
from surveil.readers.loans.files import stream_loan_months
from surveil.readers.raw.sources import sources_of
from surveil.store.connection import Database
from surveil.store.series import StoredSeries
from surveil.terms.scenario.household import SCurve

_TERMS = ["ceiling_pct", "slope", "slope_per_month", "slope_per_prepaid"]
_ERRORS = ["ceiling_se_pct", "slope_se", "slope_per_month_se", "slope_per_prepaid_se"]
_SCALE = np.array([100, 1, 1, 1])
"""The fit gives the ceiling as a fraction."""


@public
def fit_prepayment(
    files: TableInputs, *, db: Database = None, progress: Progress | None = None
) -> pd.DataFrame:
    """Fit the household model's prepayment curve to loans' monthly records. Nothing is stored.

    The curve is an S in the incentive, which is the loan's rate less the market's, as a fraction. The share that
    prepays in a month is ceiling / (1 + exp(-slope x (incentive - 0.005))).

    Parameters
    ----------
    files
        The agencies' monthly performance files, or DataFrames of them, as `tape` takes them. Give 30-year loans only.
    db
        The database's path or URL. If MORTGAGE30US is loaded in it, that replaces a stand-in for past mortgage rates.
    progress
        Called with (done, total) as the files are read.

    Returns
    -------
    DataFrame
        A row for each group of loans in the files.

        - `coupon`: the group, by its loans' rate in whole percent.
        - `loan_months`, `payoffs`: how many months its loans began as current, and how many of those paid off.
        - `fitted`: False if there is too little data. The terms are then the published ones, and a note says why.
        - `ceiling_pct`: the highest monthly rate, in percent.
        - `slope`, `slope_per_month`, `slope_per_prepaid`: the slope of a new loan, and its change with each month of
          age and with the share already prepaid. A term that the data do not support is 0.
        - `ceiling_se_pct` and the like: the standard errors of those four.
        - `rmse_cpr`, `published_rmse_cpr`: the fitted and published curves' errors in the monthly CPR, in points.

    Examples
    --------
    Made-up 4.5% loans in Freddie Mac's layout, which begin to pay off as rates fall in 2019 and 2020.

    >>> rows = []
    >>> for loan in range(400):
    ...     for age, month in enumerate(pd.period_range("2018-01", "2021-12", freq="M").strftime("%Y%m")):
    ...         if age == 18 + loan % 80:
    ...             rows.append([f"LOAN{loan}", month, 0, 0, age, 360 - age, "", "", "01", month, 4.5])
    ...             break
    ...         rows.append([f"LOAN{loan}", month, 200_100, 0, age, 360 - age, "", "", "", "", 4.5])
    >>> api.fit_prepayment(pd.DataFrame(rows))[["coupon", "payoffs", "fitted", "ceiling_pct"]].round(1)
       coupon  payoffs  fitted  ceiling_pct
    0       4      150    True          1.5
    """
    history = history_of(StoredSeries(db))
    cells = exposure(stream_loan_months(sources_of(listed(files), "files"), progress))
    if cells.empty:
        raise InputError(
            "no loan is current in one month and reported in the next; add monthly performance files"
        )
    last = int(history.mortgage_rate.months[-1])
    too_recent = cells["made"] + cells["age"] - 1 > last
    extend = Phrase(
        f"mortgage rates end in {month_name(last)}; ", call("fetch", MORTGAGE_RATE), " extends them"
    )
    if too_recent.all():
        raise InputError(Phrase("the files' months are too recent: ", extend))

    fits = fit_groups(cells[~too_recent], history.mortgage_rate)
    unfitted = [f"{fit.coupon} cannot be fitted: {fit.fault}" for fit in fits if fit.fault]
    if len(unfitted) == len(fits):
        raise InputError(*(f"coupon {fault}; add more loans or more months" for fault in unfitted))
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
    notes = [
        "Monthly prepayment is ceiling / (1 + exp(-slope x (incentive - 0.005))). A term that the data do not "
        "support is 0. Give 30-year loans only: the incentive is against the 30-year rate.",
        *(f"Coupon {fault}. It keeps the published curve." for fault in unfitted),
    ]
    if absent := ", ".join(str(coupon) for coupon in COUPON_GROUPS if coupon not in set(frame["coupon"])):
        notes.append(f"Coupons with no loans keep the published curve: {absent}.")
    if too_recent.any():
        notes.append(
            Phrase(f"Left out: {cells['loans'][too_recent].sum():,.0f} loan-months, since ", extend, ".")
        )
    return noted(frame, [*notes, *history.notes])


@public
def prepayment_file(files: TableInputs, *, db: Database = None, progress: Progress | None = None) -> str:
    """Return the curves that `fit_prepayment` finds as a scenario file's text.

    Parameters
    ----------
    files
        The agencies' monthly performance files, or DataFrames of them, as `tape` takes them. Give 30-year loans only.
    db
        The database's path or URL. If MORTGAGE30US is loaded in it, that replaces a stand-in for past mortgage rates.
    progress
        Called with (done, total) as the files are read.

    Returns
    -------
    str
        YAML, which `price` takes as it is, and `replay` once an economy is added. The notes head it as comments.

    Examples
    --------
    Made-up 4.5% loans in Freddie Mac's layout, which begin to pay off as rates fall in 2019 and 2020.

    >>> rows = []
    >>> for loan in range(400):
    ...     for age, month in enumerate(pd.period_range("2018-01", "2021-12", freq="M").strftime("%Y%m")):
    ...         if age == 18 + loan % 80:
    ...             rows.append([f"LOAN{loan}", month, 0, 0, age, 360 - age, "", "", "01", month, 4.5])
    ...             break
    ...         rows.append([f"LOAN{loan}", month, 200_100, 0, age, 360 - age, "", "", "", "", 4.5])
    >>> print(api.prepayment_file(pd.DataFrame(rows)))  # doctest: +ELLIPSIS
    # Monthly prepayment is ...
    name: fitted-prepayment
    model: household
    ...coupon: 4, ceiling_pct: ...
    """
    frame = fit_prepayment(files, db=db, progress=progress)
    curves = [
        SCurve(coupon=int(row["coupon"]), **{name: float(f"{row[name]:.6g}") for name in _TERMS}).model_dump()
        for _, row in frame[frame["fitted"]].iterrows()
    ]
    document = {"kind": "scenario", "name": "fitted-prepayment", "model": "household"}
    settings = {"already_delinquent": {"default_pct": 30}, "household": {"prepayment": curves}}
    comments = "".join(f"# {note}\n" for note in frame.attrs["notes"])
    return comments + to_yaml({**document, **settings})
