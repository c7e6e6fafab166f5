name: STACR-2017-DNA3
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1, short-first-period]
closing_date: 2017-10-04
first_payment_date: 2017-10-25
maturity_payment: 150
cutoff_balance: 56300000000
index: {initial_pct: 1.23}
classes:
  - {name: A-H, retained_balance: 54329500000}
  - {name: M-1, note_balance: 400000000, retained_balance: 163000000, margin_pct: 0.75}
  - {name: M-2, note_balance: 600000000, retained_balance: 244500000, margin_pct: 2.50}
  - {name: B-1, note_balance: 200000000, retained_balance: 81500000, margin_pct: 4.45}
  - {name: B-2H, retained_balance: 281500000, margin_pct: 11.00}
tests:
  credit_enhancement: {minimum_pct: 4.0}
pool:
  loan_count: 238600
  rep_lines:
    - {balance: 14075000000, rate_pct: 3.30, remaining_term: 351}
    - {balance: 28150000000, rate_pct: 3.80, remaining_term: 351}
    - {balance: 14075000000, rate_pct: 4.30, remaining_term: 351}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
  classes.B-2H.margin_pct:
    assumed: "never sold, though Table A.1 lists it; the pricing workbook's indicative margin is taken as its deemed coupon"
