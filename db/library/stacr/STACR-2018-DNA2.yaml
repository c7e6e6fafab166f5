name: STACR-2018-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, libor, pool-dna-2018, sources-table-a1]
closing_date: 2018-06-20
first_payment_date: 2018-07-25
maturity_payment: 360
cutoff_balance: 49300000000
index: {initial_pct: 2.08}
classes:
  - {name: A-H, retained_balance: 47574500000}
  - {name: M-1, note_balance: 350000000, retained_balance: 143000000, margin_pct: 0.80}
  - {name: M-2, note_balance: 525000000, retained_balance: 214500000, margin_pct: 2.15}
  - {name: B-1, note_balance: 175000000, retained_balance: 71500000, margin_pct: 3.70}
  - {name: B-2H, retained_balance: 246500000, margin_pct: 10.50}
tests:
  credit_enhancement: {minimum_pct: 3.75}
pool:
  loan_count: 215300
  rep_lines:
    - {balance: 12325000000, rate_pct: 3.65, remaining_term: 353}
    - {balance: 24650000000, rate_pct: 4.15, remaining_term: 353}
    - {balance: 12325000000, rate_pct: 4.65, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
  classes.B-2H.margin_pct:
    assumed: "never sold, though Table A.1 lists it; the pricing workbook's indicative margin is taken as its deemed coupon"
  maturity_payment: {assumed: "Table A.1's 30 years, kept but suspect: it is recalled as 12.5"}
