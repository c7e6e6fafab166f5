name: STACR-2020-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, libor, pool-dna-2018, sources-table-a1]
closing_date: 2020-01-28
first_payment_date: 2020-02-25
maturity_payment: 360
cutoff_balance: 29600000000
index: {initial_pct: 1.66}
classes:
  - {name: A-H, retained_balance: 28490000000}
  - {name: M-1, note_balance: 212000000, retained_balance: 84000000, margin_pct: 0.70}
  - {name: M-2, note_balance: 350000000, retained_balance: 138400000, margin_pct: 1.70}
  - {name: B-1, note_balance: 106000000, retained_balance: 42000000, margin_pct: 2.30}
  - {name: B-2, note_balance: 126000000, retained_balance: 22000000, margin_pct: 5.25}
  - {name: B-3H, retained_balance: 29600000}
tests:
  credit_enhancement: {minimum_pct: 4.0}
pool:
  loan_count: 117581
  fico: 752
  ltv_pct: 76.1
  dti_pct: 35.9
  rep_lines:
    - {balance: 7400000000, rate_pct: 4.00, remaining_term: 353}
    - {balance: 14800000000, rate_pct: 4.50, remaining_term: 353}
    - {balance: 7400000000, rate_pct: 5.00, remaining_term: 353}
provenance:
  cutoff_balance: {documented: "the presale, as announced on Business Wire, to the nearest $100 million"}
  pool.loan_count: {documented: "the presale, as announced on Business Wire"}
  pool.fico: {documented: "the presale, as announced on Business Wire"}
  pool.ltv_pct: {documented: "the presale, as announced on Business Wire"}
  pool.dti_pct: {documented: "the presale, as announced on Business Wire"}
