name: STACR-2017-HQA2
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-debt, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2017-06-20
first_payment_date: 2017-07-25
maturity_payment: 150
cutoff_balance: 31600000000
index: {initial_pct: 1.21}
classes:
  - {name: A-H, retained_balance: 30336000000}
  - {name: M-1, note_balance: 225000000, retained_balance: 91000000, margin_pct: 0.80}
  - {name: M-2, note_balance: 450000000, retained_balance: 182000000, margin_pct: 2.65}
  - {name: B-1, note_balance: 112500000, retained_balance: 45500000, margin_pct: 4.75}
  - {name: B-2H, retained_balance: 158000000, margin_pct: 12.00}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool:
  loan_count: 133900
  rep_lines:
    - {balance: 7900000000, rate_pct: 3.30, remaining_term: 351}
    - {balance: 15800000000, rate_pct: 3.80, remaining_term: 351}
    - {balance: 7900000000, rate_pct: 4.30, remaining_term: 351}
provenance:
  cutoff_balance: {assumed: "press reports, to the nearest $100 million"}
  classes.B-2H.margin_pct:
    assumed: "never sold, though Table A.1 lists it; the pricing workbook's indicative margin is taken as its deemed coupon"
