"""The outputs that are on record. To record some again: `python -m tests.record.outputs NAME...`.

The record shows that a change moved no number. It is not evidence that the numbers are right. Record an output
again only when a change is meant to move it, and say why in the commit. On one machine the files come out
the same to the byte, so recording before and after a change is a stricter check than the test.
"""

import gzip
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from surveil import api
from tests.shipped import deal_file

DEALS = ["STACR-2014-DN2", "STACR-2019-DNA1", "STACR-2026-DNA1"]
SOURCES = [
    "memorandum",
    "standard-formulas",
    "capponi",
    "golding-lucas",
    "cbo",
    "davidson",
    "duarte-mcmanus",
    "vintages",
    "cas",
]


def replayed(db, **scenario):
    """Each sold class's ledger, with the pool's loss and every test's headroom on the same row."""
    api.load([deal_file(name) for name in DEALS], db=db)
    classes = api.replay(DEALS, db=db, **scenario).query("not retained")[["deal", "tranche"]]
    ledger = api.ledger(db=db)[
        ["deal", "payment", "tranche", "interest", "principal", "writedown", "closing"]
    ]
    pool = api.payments(db=db)[["deal", "payment", "pool_closing", "cumulative_net_loss"]]
    tests = api.triggers(db=db).pivot(index=["deal", "payment"], columns="test", values="headroom")
    return ledger.merge(classes).merge(pool).merge(tests.reset_index())


def priced(db, **settings):
    api.load(deal_file(DEALS[-1]), db=db)
    return api.price(DEALS[-1], paths=200, seed=7, prices={"M-2": 100.5}, db=db, **settings)


def validated(db, source):
    return api.validate(source, db=db).drop(columns="note")


OUTPUTS = {
    "replay-assumed": partial(replayed, scenario="crisis"),
    "replay-logit": partial(replayed, scenario="2007-again", model="logit"),
    "replay-household": partial(replayed, scenario="2007-again", model="household"),
    "replay-jump": partial(replayed, scenario="golding-lucas-crisis"),
    "price-household": partial(priced, model="household", loans=200, sensitivities=True),
    "price-market": partial(priced, model="household", loans=200, calibration="market"),
    "price-logit": partial(priced, model="logit", sensitivities=True),
    "price-jump": partial(priced, model="jump", implied=True),
    **{f"validate-{source}": partial(validated, source=source) for source in SOURCES},
}


def file_of(name):
    return Path(__file__).with_name(f"{name}.csv.gz")


def recorded(name):
    return pd.read_csv(file_of(name))


if __name__ == "__main__":
    for name in sys.argv[1:] or OUTPUTS:
        with TemporaryDirectory() as folder:
            text = OUTPUTS[name](Path(folder) / "surveil.db").to_csv(index=False)
        file_of(name).write_bytes(gzip.compress(text.encode(), mtime=0))
