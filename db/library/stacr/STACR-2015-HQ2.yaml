name: STACR-2015-HQ2
description: Freddie Mac, fixed severity, original LTV above 80%
template: [stacr-hq, libor, pool-hqa-2012, sources-table-a1, short-first-period]
closing_date: 2015-06-09
first_payment_date: 2015-06-25
maturity_payment: 120
cutoff_balance: 30324753064
index: {initial_pct: 0.18}
classes:
  - {name: A-H, retained_balance: 28626566893}
  - {name: M-1, note_balance: 114000000, retained_balance: 340871296, margin_pct: 1.10}
  - {name: M-2, note_balance: 140600000, retained_balance: 420407931, margin_pct: 1.95, aliases: [3137G0FF1]}
  - {name: M-3, note_balance: 95000000, retained_balance: 284059414, margin_pct: 3.25, aliases: [3137G0FJ3]}
  - {name: B, note_balance: 76000000, retained_balance: 227247530, margin_pct: 7.95}
tests:
  credit_enhancement: {minimum_pct: 6.1}
  delinquency: {factor_pct: 50, average_payments: 6, days_late: 60}
pool:
  loan_count: 138400
  rep_lines:
    - {balance: 7581000000, rate_pct: 3.25, remaining_term: 337}
    - {balance: 15162000000, rate_pct: 3.75, remaining_term: 337}
    - {balance: 7581000000, rate_pct: 4.25, remaining_term: 337}
provenance:
  pool.rep_lines:
    assumed: "a seasoned pool, recalled as loans of 2013Q1-Q3; rates from Freddie Mac's mortgage rate survey"
  tests.cumulative_loss: {assumed: as in the fixed-severity deals of 2013-14}
  tests.delinquency:
    assumed: "as in STACR 2026-DNA1; Capponi, Van Nieuwerburgh and Wu (2025) date the test from March 2015"
  cutoff_balance:
    documented: "the sum of the classes in a rating agency's table of the deal's reference tranches, as reported by Oreanda"
  classes.*.retained_balance:
    documented: "a rating agency's table of the deal's reference tranches, as reported by Oreanda"
