"""Monte Carlo results, and withdrawals of loaded data."""

import sqlalchemy as sa
from alembic import op

revision = "surveil_0003"
down_revision = "surveil_0002"


def upgrade() -> None:
    op.create_table(
        "withdrawals",
        sa.Column("load_id", sa.Integer(), nullable=False),
        sa.Column("deal", sa.Text(), nullable=False),
        sa.Column("what", sa.Text(), nullable=False),
        sa.Column("from_month", sa.Date(), nullable=False),
        sa.ForeignKeyConstraint(["load_id"], ["loads.id"], name="fk_withdrawals_load_id"),
        sa.PrimaryKeyConstraint("load_id", name="pk_withdrawals"),
    )
    op.create_table(
        "price_distributions",
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.Column("deal_id", sa.Integer(), nullable=False),
        sa.Column("measure", sa.Text(), nullable=False),
        sa.Column("figure", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("percentile", sa.Integer(), nullable=False),
        sa.Column("value", sa.Double(), nullable=False),
        sa.Column("path", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id", "deal_id"],
            ["run_deals.run_id", "run_deals.deal_id"],
            name="fk_price_distributions_run_id",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "run_id", "deal_id", "measure", "figure", "subject", "percentile", name="pk_price_distributions"
        ),
    )
    op.create_table(
        "price_fans",
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.Column("deal_id", sa.Integer(), nullable=False),
        sa.Column("figure", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("payment", sa.Integer(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("measure", sa.Text(), nullable=False),
        sa.Column("p1", sa.Double(), nullable=False),
        sa.Column("p5", sa.Double(), nullable=False),
        sa.Column("p25", sa.Double(), nullable=False),
        sa.Column("p50", sa.Double(), nullable=False),
        sa.Column("p75", sa.Double(), nullable=False),
        sa.Column("p95", sa.Double(), nullable=False),
        sa.Column("p99", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id", "deal_id"],
            ["run_deals.run_id", "run_deals.deal_id"],
            name="fk_price_fans_run_id",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("run_id", "deal_id", "figure", "subject", "payment", name="pk_price_fans"),
    )
    op.create_table(
        "price_figures",
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.Column("deal_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("tranche", sa.Text(), nullable=False),
        sa.Column("figure", sa.Text(), nullable=False),
        sa.Column("measure", sa.Text(), nullable=False),
        sa.Column("parameters", sa.Text(), nullable=False),
        sa.Column("value", sa.Double(), nullable=True),
        sa.Column("standard_error", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["run_id", "deal_id"],
            ["run_deals.run_id", "run_deals.deal_id"],
            name="fk_price_figures_run_id",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("run_id", "deal_id", "position", name="pk_price_figures"),
    )
    op.create_table(
        "price_tests",
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.Column("deal_id", sa.Integer(), nullable=False),
        sa.Column("test", sa.Text(), nullable=False),
        sa.Column("payment", sa.Integer(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("measure", sa.Text(), nullable=False),
        sa.Column("breached_pct", sa.Double(), nullable=False),
        sa.Column("breached_se_pct", sa.Double(), nullable=False),
        sa.Column("not_yet_met_pct", sa.Double(), nullable=False),
        sa.Column("not_yet_met_se_pct", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id", "deal_id"],
            ["run_deals.run_id", "run_deals.deal_id"],
            name="fk_price_tests_run_id",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("run_id", "deal_id", "test", "payment", name="pk_price_tests"),
    )
