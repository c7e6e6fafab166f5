name: STACR-2015-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-debt, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2015-09-28
first_payment_date: 2015-10-25
maturity_payment: 150
cutoff_balance: 19376912431
index: {initial_pct: 0.19}
classes:
  - {name: A-H, retained_balance: 18223986141}
  - {name: M-1, note_balance: 160000000, retained_balance: 33769124, margin_pct: 1.25}
  - {name: M-2, note_balance: 360000000, retained_balance: 75980530, margin_pct: 2.65}
  - {name: M-3, note_balance: 272000000, retained_balance: 57407512, margin_pct: 4.70}
  - {name: B, note_balance: 80000000, retained_balance: 113769124, margin_pct: 8.80}
tests:
  credit_enhancement: {minimum_pct: 6.45}
pool:
  loan_count: 90100
  rep_lines:
    - {balance: 4844000000, rate_pct: 3.85, remaining_term: 351}
    - {balance: 9688000000, rate_pct: 4.35, remaining_term: 351}
    - {balance: 4844000000, rate_pct: 4.85, remaining_term: 351}
provenance:
  cutoff_balance: {documented: Fitch's table of the deal's reference tranches}
  classes.*.retained_balance: {documented: Fitch's table of the deal's reference tranches}
