"""Each payment's late loans by bucket, and the flows between the buckets; and a tape's statuses."""

import sqlalchemy as sa
from alembic import op

revision = "surveil_0006"
down_revision = "surveil_0005"

_NAMES = """
    bucket_30 bucket_60 bucket_90 bucket_120 bucket_150 bucket_180 bucket_forborne bucket_modified
    not_yet_distressed fell_late caught_up reached_60 entered_forbearance reached_180 cured modified sold_late
"""


def upgrade() -> None:
    for name in _NAMES.split():
        op.add_column("payments", sa.Column(f"{name}_cents", sa.BigInteger(), nullable=True))
    op.add_column("tape_loans", sa.Column("status", sa.Text(), nullable=True))
    op.add_column("tape_loans", sa.Column("distressed", sa.Boolean(), nullable=True))
