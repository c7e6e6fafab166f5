name: STACR-2018-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-debt, libor, pool-dna-2014, sources-table-a1]
closing_date: 2018-01-30
first_payment_date: 2018-02-25
maturity_payment: 150
cutoff_balance: 34700000000
index: {initial_pct: 1.57}
classes:
  - {name: A-H, retained_balance: 33312000000}
  - {name: M-1, note_balance: 230000000, retained_balance: 82300000, margin_pct: 0.45}
  - {name: M-2, note_balance: 540000000, retained_balance: 188700000, margin_pct: 1.80}
  - {name: B-1, note_balance: 130000000, retained_balance: 43500000, margin_pct: 3.15}
  - {name: B-2H, retained_balance: 173500000, margin_pct: 9.50}
tests:
  credit_enhancement: {minimum_pct: 4.5}
pool:
  loan_count: 146937
  fico: 747
  ltv_pct: 75.9
  dti_pct: 35.9
  rep_lines:
    - {balance: 8675000000, rate_pct: 3.90, remaining_term: 353}
    - {balance: 17350000000, rate_pct: 4.40, remaining_term: 353}
    - {balance: 8675000000, rate_pct: 4.90, remaining_term: 353}
provenance:
  classes.B-2H.margin_pct:
    assumed: "never sold, though Table A.1 lists it; the pricing workbook's indicative margin is taken as its deemed coupon"
  cutoff_balance: {documented: "the presale, as reported by TMCnet, to the nearest $100 million"}
  pool.loan_count: {documented: "the presale, as reported by TMCnet"}
  pool.fico: {documented: "the presale, as reported by TMCnet"}
  pool.ltv_pct: {documented: "the presale, as reported by TMCnet"}
  pool.dti_pct: {documented: "the presale, as reported by TMCnet"}
