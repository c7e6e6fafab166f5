name: STACR-2015-HQ1
description: Freddie Mac, fixed severity, original LTV above 80%
template: [stacr-hq, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2015-03-31
first_payment_date: 2015-04-25
maturity_payment: 120
cutoff_balance: 16552000000
index: {initial_pct: 0.18}
classes:
  - {name: A-H, retained_balance: 15476120000}
  - {name: M-1, note_balance: 266000000, retained_balance: 23660000, margin_pct: 1.05}
  - {name: M-2, note_balance: 266000000, retained_balance: 23660000, margin_pct: 2.20}
  - {name: M-3, note_balance: 228000000, retained_balance: 20280000, margin_pct: 3.80}
  - {name: B, note_balance: 100000000, retained_balance: 148280000, margin_pct: 10.75}
tests:
  credit_enhancement: {minimum_pct: 7.0}
  delinquency: {factor_pct: 50, average_payments: 6, days_late: 60}
pool:
  loan_count: 77000
  rep_lines:
    - {balance: 4138000000, rate_pct: 4.10, remaining_term: 351}
    - {balance: 8276000000, rate_pct: 4.60, remaining_term: 351}
    - {balance: 4138000000, rate_pct: 5.10, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
  tests.cumulative_loss: {assumed: as in the fixed-severity deals of 2013-14}
  tests.delinquency:
    assumed: "as in STACR 2026-DNA1; Capponi, Van Nieuwerburgh and Wu (2025) date the test from March 2015"
