name: STACR-2017-HQA3
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-debt, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2017-10-18
first_payment_date: 2017-11-25
maturity_payment: 150
cutoff_balance: 21100000000
index: {initial_pct: 1.24}
classes:
  - {name: A-H, retained_balance: 20150500000}
  - {name: M-1, note_balance: 120000000, retained_balance: 48800000, margin_pct: 0.55}
  - {name: M-2, note_balance: 405000000, retained_balance: 164700000, margin_pct: 2.35}
  - {name: B-1, note_balance: 75000000, retained_balance: 30500000, margin_pct: 4.45}
  - {name: B-2H, retained_balance: 105500000, margin_pct: 13.00}
tests:
  credit_enhancement: {minimum_pct: 4.75}
pool:
  loan_count: 89400
  rep_lines:
    - {balance: 5275000000, rate_pct: 3.30, remaining_term: 351}
    - {balance: 10550000000, rate_pct: 3.80, remaining_term: 351}
    - {balance: 5275000000, rate_pct: 4.30, remaining_term: 351}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
  classes.B-2H.margin_pct:
    assumed: "never sold, though Table A.1 lists it; the pricing workbook's indicative margin is taken as its deemed coupon"
