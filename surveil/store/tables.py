"""The tables, as the latest migration leaves them. A test keeps the two in step.

Money is in whole cents, in columns that end in `_cents`. Columns that end in `_pct` are in percent.
"""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Date,
    DateTime,
    Double,
    ForeignKey,
    ForeignKeyConstraint,
    Integer,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    false,
)
from sqlalchemy.schema import SchemaItem
from sqlalchemy.types import TypeEngine

REVISION = "surveil_0006"

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
    }
)


def _columns(kind: type[TypeEngine[Any]], names: str, nullable: bool = False) -> list[SchemaItem]:
    """Return a column of one kind for each word of `names`."""
    return [Column(name, kind, nullable=nullable) for name in names.split()]


def _cents(names: str, nullable: bool = False) -> list[SchemaItem]:
    return [Column(f"{name}_cents", BigInteger, nullable=nullable) for name in names.split()]


def _versioned() -> list[SchemaItem]:
    """Return the columns of a named document, of which every version is kept."""
    return [
        Column("id", Integer, primary_key=True),
        Column("name", Text, nullable=False),
        Column("version", Integer, nullable=False),
        *_columns(Text, "digest description"),
        Column("document", JSON, nullable=False),
        Column("loaded_at", DateTime, nullable=False),
        UniqueConstraint("name", "version"),
    ]


def _of_deal() -> SchemaItem:
    return Column("deal_id", ForeignKey("deals.id"), primary_key=True)


def _of_run_deal() -> list[SchemaItem]:
    """Return the key of one deal's results in a run, which are deleted with the run."""
    return [
        Column("run_id", Integer, primary_key=True),
        Column("deal_id", Integer, primary_key=True),
        ForeignKeyConstraint(
            ["run_id", "deal_id"], ["run_deals.run_id", "run_deals.deal_id"], ondelete="CASCADE"
        ),
    ]


deals = Table(
    "deals",
    metadata,
    *_versioned(),
    Column("program", Text, nullable=False),
    Column("illustrative", Boolean, nullable=False),
    *_columns(Date, "closing_date maturity_date"),
    *_columns(Text, "index_name loss_rule"),
    *_cents("cutoff_balance"),
)

aliases = Table(
    "aliases", metadata, _of_deal(), Column("alias", Text, primary_key=True), Column("tranche", Text)
)

classes = Table(
    "classes",
    metadata,
    _of_deal(),
    Column("tranche", Text, primary_key=True),
    Column("position", Integer, nullable=False),
    Column("retained", Boolean, nullable=False),
    *_cents("balance"),
    *_columns(Double, "attach_pct detach_pct"),
    Column("margin_pct", Double),
)

tests = Table(
    "tests",
    metadata,
    _of_deal(),
    Column("test", Text, primary_key=True),
    Column("first_payment", Integer, primary_key=True),
    Column("threshold_pct", Double, nullable=False),
)

deal_terms = Table(
    "deal_terms",
    metadata,
    _of_deal(),
    Column("term", Text, primary_key=True),
    Column("documented", Boolean, nullable=False),
    Column("source", Text, nullable=False),
)

scenarios = Table("scenarios", metadata, *_versioned(), Column("listed", Boolean, nullable=False))

runs = Table(
    "runs",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("created_at", DateTime, nullable=False),
    Column("scenario_id", ForeignKey("scenarios.id")),
    Column("basis", Text, nullable=False),
    Column("seed", BigInteger),
    Column("product_version", Text, nullable=False),
    Column("settings", JSON, nullable=False),
    sqlite_autoincrement=True,  # The number of a deleted run is never given to another.
)

run_deals = Table(
    "run_deals",
    metadata,
    Column("run_id", ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True),
    _of_deal(),
    *_columns(Integer, "first_payment last_payment"),
    Column("ending", Text, nullable=False),
    Column("estimated", Boolean, nullable=False, server_default=false()),
    Column("end_state", JSON),
)

payments = Table(
    "payments",
    metadata,
    *_of_run_deal(),
    Column("payment", Integer, primary_key=True),
    *_columns(Date, "date accrual_start"),
    *_columns(Double, "index_pct senior_pct"),
    Column("distressed_balance_cents", BigInteger),
    *_cents("""
        pool_opening scheduled_principal prepaid_principal credit_event_balance reversed_credit_events
        losses recoveries modification_loss pool_closing principal_loss_amount principal_recovery_amount
        modification_to_interest modification_to_principal writedown_amount writeup_amount
        overcollateralization_amount cumulative_net_loss cumulative_credit_events mean_distressed_balance
        stated_principal recovery_principal senior_reduction_amount subordinate_reduction_amount
        principal_diverted a1_reduction_amount a1_principal_withheld a1_additional_reduction
        supplemental_reduction_amount notional_increase
    """),
    *_cents(
        """
        bucket_30 bucket_60 bucket_90 bucket_120 bucket_150 bucket_180 bucket_forborne bucket_modified
        not_yet_distressed fell_late caught_up reached_60 entered_forbearance reached_180 cured modified sold_late
        """,
        nullable=True,
    ),
)

ledger_rows = Table(
    "ledger_rows",
    metadata,
    *_of_run_deal(),
    Column("payment", Integer, primary_key=True),
    Column("tranche", Text, primary_key=True),
    Column("coupon_pct", Double),
    *_cents("""
        opening interest principal writedown writeup closing interest_cut
        senior_reduction subordinate_reduction supplemental_reduction redemption notional_increase
    """),
)

test_results = Table(
    "test_results",
    metadata,
    *_of_run_deal(),
    Column("payment", Integer, primary_key=True),
    Column("test", Text, primary_key=True),
    Column("value_pct", Double),
    Column("threshold_pct", Double, nullable=False),
    Column("headroom_pct", Double),
    Column("passed", Boolean),
    Column("status", Text, nullable=False),
    Column("forced", Boolean, nullable=False),
)

events = Table(
    "events",
    metadata,
    *_of_run_deal(),
    Column("sequence", Integer, primary_key=True),
    Column("payment", Integer, nullable=False),
    Column("date", Date, nullable=False),
    *_columns(Text, "kind subject"),
    Column("amount_cents", BigInteger),
    Column("detail", Text, nullable=False),
)

loads = Table(
    "loads",
    metadata,
    Column("id", Integer, primary_key=True),
    *_columns(Text, "kind subject source"),
    Column("digest", Text),
    Column("loaded_at", DateTime, nullable=False),
)


def _reported(*keys: SchemaItem) -> list[SchemaItem]:
    """Reports belong to a deal's name, so they outlive a new version of its terms."""
    return [
        Column("deal", Text, primary_key=True),
        Column("month", Date, primary_key=True),
        *keys,
        Column("version", Integer, primary_key=True),
        Column("load_id", ForeignKey("loads.id"), nullable=False),
    ]


reported_months = Table(
    "reported_months",
    metadata,
    *_reported(),
    *_cents("pool_balance scheduled_principal prepaid_principal credit_event_balance", nullable=True),
    *_cents("reversed_credit_events losses recoveries modification_loss", nullable=True),
    *_cents("distressed_balance late_60_balance", nullable=True),
    Column("index_pct", Double),
    Column("called", Boolean),
    Column("pool_factor", Double),
    *_cents("cumulative_net_loss cumulative_credit_events", nullable=True),
)

reported_classes = Table(
    "reported_classes",
    metadata,
    *_reported(Column("tranche", Text, primary_key=True)),
    *_cents("balance tendered", nullable=True),
    Column("factor", Double),
)

reported_states = Table("reported_states", metadata, *_reported(), Column("document", JSON, nullable=False))

tapes = Table(
    "tapes",
    metadata,
    Column("load_id", ForeignKey("loads.id"), primary_key=True),
    Column("deal", Text, nullable=False),
    Column("month", Date),
)

tape_loans = Table(
    "tape_loans",
    metadata,
    Column("load_id", ForeignKey("tapes.load_id"), primary_key=True),
    Column("position", Integer, primary_key=True),
    *_columns(Text, "loan_id state purpose occupancy", nullable=True),
    Column("first_payment", Date),
    *_columns(Double, "original_balance balance rate_pct original_term remaining_term", nullable=True),
    *_columns(Double, "age fico ltv_pct dti_pct mi_cover_pct first_time months_late", nullable=True),
    Column("status", Text),
    Column("distressed", Boolean),
)

observations = Table(
    "observations",
    metadata,
    Column("load_id", ForeignKey("loads.id"), primary_key=True),
    Column("date", Date, primary_key=True),
    Column("series", Text, nullable=False),
    Column("value", Double, nullable=False),
)

withdrawals = Table(
    "withdrawals",
    metadata,
    Column("load_id", ForeignKey("loads.id"), primary_key=True),
    *_columns(Text, "deal what"),
    Column("from_month", Date, nullable=False),
)

price_figures = Table(
    "price_figures",
    metadata,
    *_of_run_deal(),
    Column("position", Integer, primary_key=True),
    *_columns(Text, "tranche figure measure parameters"),
    *_columns(Double, "value standard_error", nullable=True),
)

price_tests = Table(
    "price_tests",
    metadata,
    *_of_run_deal(),
    Column("test", Text, primary_key=True),
    Column("payment", Integer, primary_key=True),
    Column("date", Date, nullable=False),
    Column("measure", Text, nullable=False),
    *_columns(Double, "breached_pct breached_se_pct not_yet_met_pct not_yet_met_se_pct"),
)

price_fans = Table(
    "price_fans",
    metadata,
    *_of_run_deal(),
    Column("figure", Text, primary_key=True),
    Column("subject", Text, primary_key=True),
    Column("payment", Integer, primary_key=True),
    Column("date", Date, nullable=False),
    Column("measure", Text, nullable=False),
    *_columns(Double, "p1 p5 p25 p50 p75 p95 p99"),
)

price_distributions = Table(
    "price_distributions",
    metadata,
    *_of_run_deal(),
    Column("measure", Text, primary_key=True),
    Column("figure", Text, primary_key=True),
    Column("subject", Text, primary_key=True),
    Column("percentile", Integer, primary_key=True),
    Column("value", Double, nullable=False),
    Column("path", Integer, nullable=False),
)

price_calls = Table(
    "price_calls",
    metadata,
    *_of_run_deal(),
    Column("measure", Text, primary_key=True),
    Column("year", Integer, primary_key=True),
    *_columns(Double, "call_pct call_se_pct cumulative_pct outstanding_pct"),
)
