name: STACR-2018-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1]
closing_date: 2018-01-30
first_payment_date: 2018-02-25
maturity_payment: 150
cutoff_balance: 36000000000
index: {initial_pct: 1.57}
classes:
  - {name: A-H, retained_balance: 34560000000}
  - {name: M-1, note_balance: 230000000, retained_balance: 94000000, margin_pct: 0.45}
  - {name: M-2, note_balance: 540000000, retained_balance: 216000000, margin_pct: 1.80}
  - {name: B-1, note_balance: 130000000, retained_balance: 50000000, margin_pct: 3.15}
  - {name: B-2H, retained_balance: 180000000, margin_pct: 9.50}
tests:
  credit_enhancement: {minimum_pct: 4.5}
pool:
  loan_count: 157200
  rep_lines:
    - {balance: 9000000000, rate_pct: 3.90, remaining_term: 353}
    - {balance: 18000000000, rate_pct: 4.40, remaining_term: 353}
    - {balance: 9000000000, rate_pct: 4.90, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
  classes.B-2H.margin_pct:
    assumed: "never sold, though Table A.1 lists it; the pricing workbook's indicative margin is taken as its deemed coupon"
