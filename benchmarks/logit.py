"""The logit model's run-off over a chunk of paths beside one path at a time, and what grouping loans costs.

python benchmarks/logit.py [TAPE...]
"""

import sys
import time

import numpy as np

from surveil.analysis.studies.fair_value.pools import CBO_MONTH, cbo_borrowers
from surveil.collateral.borrowers import tape_borrowers
from surveil.core.sampling import CHUNK, sample_of
from surveil.models.logit.bins import at_most, scored
from surveil.models.logit.coefficients import PARAMETERS
from surveil.models.logit.hazards import run_off
from surveil.models.logit.world import BINS, economies_of
from surveil.readers.loans.files import read_loan_files
from surveil.terms.scenario.scenario import Scenario


def main(files: list[str]) -> None:
    borrowers = tape_borrowers(read_loan_files(files).tape) if files else cbo_borrowers()
    economies, _ = economies_of(borrowers, Scenario(name="calm", model="logit"), {}, CBO_MONTH, 360)
    paths = economies.draw(sample_of(CHUNK, 1), 0)
    singles = [paths._make((*paths[:2], *(series[row] for series in paths[2:]))) for row in range(CHUNK)]
    for name, parameters in PARAMETERS.items():
        loans = scored(borrowers, economies.central, parameters)
        bins, seconds = at_most(loans, BINS), []
        gaps = np.sum(run_off(bins, paths, parameters), axis=(1, 2))
        gaps = gaps / np.sum(run_off(loans, paths, parameters), axis=(1, 2)) - 1
        for batches in ([paths], singles):
            began = time.process_time()
            for batch in batches:
                run_off(bins, batch, parameters)
            seconds.append(time.process_time() - began)
        print(
            f"{name}: {CHUNK / seconds[0]:,.0f} paths a second on one core, {seconds[1] / seconds[0]:.1f} times as "
            f"fast as one at a time. {len(bins.age)} bins for {len(loans.age):,} move prepayments by {gaps[1]:.1%}, "
            f"defaults by {gaps[2]:.1%} and losses by {gaps[3]:.1%}."
        )


if __name__ == "__main__":
    main(sys.argv[1:])
