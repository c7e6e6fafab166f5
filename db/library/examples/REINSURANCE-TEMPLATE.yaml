# A starting point for an excess-of-loss policy on a reference pool. For the class LAYER, note_balance is the
# limit placed with reinsurers, margin_pct the annual premium on the remaining limit, a write-down a claim, and
# principal a release of limit.
name: REINSURANCE-TEMPLATE
program: Reinsurance
description: A made-up reinsurance layer from 1.50% to 4.00% of a high-LTV pool; every term is assumed
illustrative: true
template: pool-hqa-2022
closing_date: 2026-01-20
first_payment_date: 2026-02-25
first_payment_collection_months: 2
maturity_payment: 216
cutoff_balance: 10000000000
index: {name: none}
classes:
  - {name: A-H, retained_balance: 9600000000}
  - {name: LAYER, note_balance: 237500000, retained_balance: 12500000, margin_pct: 2.50}
  - {name: B-H, retained_balance: 150000000}
tests:
  credit_enhancement: {minimum_pct: 4.0}
  delinquency: {factor_pct: 50, average_payments: 6, days_late: 60}
principal: {locked_out: all}
losses: {rule: actual}
calls: {from_payment: 60, clean_up_pct: 10}
pool:
  loan_count: 27800
  rep_lines:
    - {balance: 2500000000, rate_pct: 6.10, remaining_term: 350}
    - {balance: 5000000000, rate_pct: 6.80, remaining_term: 350}
    - {balance: 2500000000, rate_pct: 7.50, remaining_term: 350}
provenance:
  closing_date: {assumed: made up}
  first_payment_date: {assumed: made up}
  first_payment_collection_months: {assumed: as in STACR 2026-DNA1}
  maturity_payment: {assumed: made up}
  cutoff_balance: {assumed: made up}
  index: {assumed: a premium does not float}
  classes: {assumed: made up}
  tests.credit_enhancement: {assumed: the level at closing}
  tests.delinquency: {assumed: as in STACR 2026-DNA1}
  principal: {assumed: as in STACR 2026-DNA1}
  losses: {assumed: as in STACR 2026-DNA1}
  calls: {assumed: as in STACR 2026-DNA1}
  rounding: {assumed: as in STACR 2026-DNA1}
  pool.rep_lines: {assumed: made up}
