name: STACR-2018-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-debt, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2018-03-28
first_payment_date: 2018-04-25
maturity_payment: 150
cutoff_balance: 40100000000
index: {initial_pct: 1.88}
classes:
  - {name: A-H, retained_balance: 38496000000}
  - {name: M-1, note_balance: 225000000, retained_balance: 95800000, margin_pct: 0.70}
  - {name: M-2, note_balance: 620000000, retained_balance: 262200000, margin_pct: 2.30}
  - {name: B-1, note_balance: 140000000, retained_balance: 60500000, margin_pct: 4.35}
  - {name: B-2H, retained_balance: 200500000, margin_pct: 11.00}
tests:
  credit_enhancement: {minimum_pct: 4.25}
pool:
  loan_count: 175100
  rep_lines:
    - {balance: 10025000000, rate_pct: 3.75, remaining_term: 353}
    - {balance: 20050000000, rate_pct: 4.25, remaining_term: 353}
    - {balance: 10025000000, rate_pct: 4.75, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "press reports, to the nearest $100 million"}
  classes.B-2H.margin_pct:
    assumed: "never sold, though Table A.1 lists it; the pricing workbook's indicative margin is taken as its deemed coupon"
  maturity_payment: {assumed: "recalled as 12.5 years, like 2018-DNA1; Table A.1 has 30"}
  classes.M-2.retained_balance: {assumed: "M-2 attaches at 1.00%, as the issue sizes imply, not at Table A.1's 2.10%"}
  classes.B-1.retained_balance: {assumed: "M-2 attaches at 1.00%, as the issue sizes imply, not at Table A.1's 2.10%"}
  principal.locked_out:
    assumed: "recalled; Capponi, Van Nieuwerburgh and Wu (2025) date the change both to March and to June 2018"
