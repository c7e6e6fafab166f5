# A starting point for a recent CAS deal, or for one loan group of it. Put in the memorandum's figures.
name: CAS-TEMPLATE
description: A made-up deal in the style of recent CAS deals; every term is assumed
illustrative: true
template: [cas, sofr, pool-dna-2022]
closing_date: 2026-01-20
first_payment_date: 2026-02-25
maturity_payment: 240
cutoff_balance: 20000000000
index: {initial_pct: 3.70}
classes:
  - {name: A-H, retained_balance: 19200000000}
  - {name: M-1, note_balance: 285000000, retained_balance: 15000000, margin_pct: 1.10}
  - {name: M-2, note_balance: 142500000, retained_balance: 7500000, margin_pct: 1.60}
  - {name: B-1, note_balance: 95000000, retained_balance: 5000000, margin_pct: 2.20}
  - {name: B-2H, retained_balance: 200000000, margin_pct: 5.00}
  - {name: B-3H, retained_balance: 50000000}
tests:
  credit_enhancement: {minimum_pct: 4.0}
  delinquency: {factor_pct: 40, average_payments: 6, days_late: 90}
principal: {locked_out: all}
losses: {rule: actual}
calls: {from_payment: 60}
pool:
  loan_count: 55600
  rep_lines:
    - {balance: 5000000000, rate_pct: 6.10, remaining_term: 350}
    - {balance: 10000000000, rate_pct: 6.80, remaining_term: 350}
    - {balance: 5000000000, rate_pct: 7.50, remaining_term: 350}
provenance:
  closing_date: {assumed: made up}
  first_payment_date: {assumed: made up}
  maturity_payment: {assumed: "20 years, as in CAS deals from 2019-R04"}
  cutoff_balance: {assumed: made up}
  index.initial_pct: {assumed: made up}
  classes: {assumed: made up}
  tests.credit_enhancement: {assumed: the level at closing}
  tests.delinquency: {assumed: recalled from CAS deals; no contract seen}
  principal: {assumed: as in Fannie Mae's investor presentation of 2024}
  losses: {assumed: as in CAS deals from 2015-C04}
  calls.from_payment: {assumed: as in CAS deals from 2021}
  pool.rep_lines: {assumed: made up}
