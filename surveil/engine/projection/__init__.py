"""Joins a deal, its starting point and a scenario into the inputs that the drivers run.

A `plan.Plan` is one known future, which `pay` or the replay can run and `plan.resumed` can shorten. A
`simulation.Simulation` is a source of random futures for the batch driver, and can give any one of them as a plan.

A pool is projected by *month* of collections, and a deal is paid by *row* of the ledger. Both count from 0 at the
projection's start, whereas a *payment* is numbered from 1 at the deal's first. Each row carries one month, except
that the deal's first payment may carry several (`Start.first_months`).
"""
