"""A reported month's pool factor, and its losses and credit events to date."""

import sqlalchemy as sa
from alembic import op

revision = "surveil_0004"
down_revision = "surveil_0003"


def upgrade() -> None:
    op.add_column("reported_months", sa.Column("pool_factor", sa.Double(), nullable=True))
    op.add_column("reported_months", sa.Column("cumulative_net_loss_cents", sa.BigInteger(), nullable=True))
    op.add_column(
        "reported_months", sa.Column("cumulative_credit_events_cents", sa.BigInteger(), nullable=True)
    )
