"""A Monte Carlo run's chance of a call in each year."""

import sqlalchemy as sa
from alembic import op

revision = "surveil_0005"
down_revision = "surveil_0004"


def upgrade() -> None:
    op.create_table(
        "price_calls",
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.Column("deal_id", sa.Integer(), nullable=False),
        sa.Column("measure", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("call_pct", sa.Double(), nullable=False),
        sa.Column("call_se_pct", sa.Double(), nullable=False),
        sa.Column("cumulative_pct", sa.Double(), nullable=False),
        sa.Column("outstanding_pct", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id", "deal_id"],
            ["run_deals.run_id", "run_deals.deal_id"],
            name="fk_price_calls_run_id",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("run_id", "deal_id", "measure", "year", name="pk_price_calls"),
    )
