"""Reported months, loan tapes and economic series."""

import sqlalchemy as sa
from alembic import op

revision = "surveil_0002"
down_revision = "surveil_0001"


def upgrade() -> None:
    op.create_table(
        "loads",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=True),
        sa.Column("loaded_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_loads"),
    )
    op.create_table(
        "observations",
        sa.Column("load_id", sa.Integer(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("series", sa.Text(), nullable=False),
        sa.Column("value", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(["load_id"], ["loads.id"], name="fk_observations_load_id"),
        sa.PrimaryKeyConstraint("load_id", "date", name="pk_observations"),
    )
    op.create_table(
        "reported_classes",
        sa.Column("deal", sa.Text(), nullable=False),
        sa.Column("month", sa.Date(), nullable=False),
        sa.Column("tranche", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("load_id", sa.Integer(), nullable=False),
        sa.Column("balance_cents", sa.BigInteger(), nullable=True),
        sa.Column("tendered_cents", sa.BigInteger(), nullable=True),
        sa.Column("factor", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["load_id"], ["loads.id"], name="fk_reported_classes_load_id"),
        sa.PrimaryKeyConstraint("deal", "month", "tranche", "version", name="pk_reported_classes"),
    )
    op.create_table(
        "reported_months",
        sa.Column("deal", sa.Text(), nullable=False),
        sa.Column("month", sa.Date(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("load_id", sa.Integer(), nullable=False),
        sa.Column("pool_balance_cents", sa.BigInteger(), nullable=True),
        sa.Column("scheduled_principal_cents", sa.BigInteger(), nullable=True),
        sa.Column("prepaid_principal_cents", sa.BigInteger(), nullable=True),
        sa.Column("credit_event_balance_cents", sa.BigInteger(), nullable=True),
        sa.Column("reversed_credit_events_cents", sa.BigInteger(), nullable=True),
        sa.Column("losses_cents", sa.BigInteger(), nullable=True),
        sa.Column("recoveries_cents", sa.BigInteger(), nullable=True),
        sa.Column("modification_loss_cents", sa.BigInteger(), nullable=True),
        sa.Column("distressed_balance_cents", sa.BigInteger(), nullable=True),
        sa.Column("late_60_balance_cents", sa.BigInteger(), nullable=True),
        sa.Column("index_pct", sa.Double(), nullable=True),
        sa.Column("called", sa.Boolean(), nullable=True),
        sa.ForeignKeyConstraint(["load_id"], ["loads.id"], name="fk_reported_months_load_id"),
        sa.PrimaryKeyConstraint("deal", "month", "version", name="pk_reported_months"),
    )
    op.create_table(
        "reported_states",
        sa.Column("deal", sa.Text(), nullable=False),
        sa.Column("month", sa.Date(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("load_id", sa.Integer(), nullable=False),
        sa.Column("document", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["load_id"], ["loads.id"], name="fk_reported_states_load_id"),
        sa.PrimaryKeyConstraint("deal", "month", "version", name="pk_reported_states"),
    )
    op.create_table(
        "tapes",
        sa.Column("load_id", sa.Integer(), nullable=False),
        sa.Column("deal", sa.Text(), nullable=False),
        sa.Column("month", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(["load_id"], ["loads.id"], name="fk_tapes_load_id"),
        sa.PrimaryKeyConstraint("load_id", name="pk_tapes"),
    )
    op.create_table(
        "tape_loans",
        sa.Column("load_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("loan_id", sa.Text(), nullable=True),
        sa.Column("state", sa.Text(), nullable=True),
        sa.Column("purpose", sa.Text(), nullable=True),
        sa.Column("occupancy", sa.Text(), nullable=True),
        sa.Column("first_payment", sa.Date(), nullable=True),
        sa.Column("original_balance", sa.Double(), nullable=True),
        sa.Column("balance", sa.Double(), nullable=True),
        sa.Column("rate_pct", sa.Double(), nullable=True),
        sa.Column("original_term", sa.Double(), nullable=True),
        sa.Column("remaining_term", sa.Double(), nullable=True),
        sa.Column("age", sa.Double(), nullable=True),
        sa.Column("fico", sa.Double(), nullable=True),
        sa.Column("ltv_pct", sa.Double(), nullable=True),
        sa.Column("dti_pct", sa.Double(), nullable=True),
        sa.Column("mi_cover_pct", sa.Double(), nullable=True),
        sa.Column("first_time", sa.Double(), nullable=True),
        sa.Column("months_late", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["load_id"], ["tapes.load_id"], name="fk_tape_loans_load_id"),
        sa.PrimaryKeyConstraint("load_id", "position", name="pk_tape_loans"),
    )
    op.add_column(
        "run_deals", sa.Column("estimated", sa.Boolean(), server_default=sa.false(), nullable=False)
    )
    op.add_column("run_deals", sa.Column("end_state", sa.JSON(), nullable=True))
