name: STACR-2015-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2012, sources-table-a1]
closing_date: 2015-04-28
first_payment_date: 2015-05-25
maturity_payment: 150
cutoff_balance: 31875735613
index: {initial_pct: 0.18}
classes:
  - {name: A-H, retained_balance: 30521016850}
  - {name: M-1, note_balance: 280000000, retained_balance: 38757355, margin_pct: 0.90}
  - {name: M-2, note_balance: 280000000, retained_balance: 38757356, margin_pct: 1.85}
  - {name: M-3, note_balance: 350000000, retained_balance: 48446695, margin_pct: 3.30}
  - {name: B, note_balance: 100000000, retained_balance: 218757357, margin_pct: 9.20}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 140400
  rep_lines:
    - {balance: 7969000000, rate_pct: 3.15, remaining_term: 333}
    - {balance: 15938000000, rate_pct: 3.65, remaining_term: 333}
    - {balance: 7969000000, rate_pct: 4.15, remaining_term: 333}
provenance:
  cutoff_balance: {documented: Fitch's table of the deal's reference tranches}
  classes.*.retained_balance: {documented: Fitch's table of the deal's reference tranches}
  pool.rep_lines:
    assumed: "a seasoned pool, recalled as loans of 2012Q4; rates from Freddie Mac's mortgage rate survey"
