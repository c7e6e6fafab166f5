name: STACR-2020-DNA6
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, sofr, pool-dna-2020, sources-table-a1]
closing_date: 2020-12-18
first_payment_date: 2021-01-25
maturity_payment: 360
cutoff_balance: 38814518840
index: {initial_pct: 0.08}
classes:
  - {name: A-H, retained_balance: 37650083275}
  - {name: M-1, note_balance: 279000000, retained_balance: 109145188, margin_pct: 0.90}
  - {name: M-2A, note_balance: 104000000, retained_balance: 41554445, margin_pct: 2.00}
  - {name: M-2B, note_balance: 104000000, retained_balance: 41554445, margin_pct: 2.00}
  - {name: B-1, note_balance: 139000000, retained_balance: 55072594, margin_pct: 3.00}
  - {name: B-2, note_balance: 164000000, retained_balance: 30072594, margin_pct: 5.65}
  - {name: B-3H, retained_balance: 97036299}
exchangeable:
  - {name: M-2, classes: [M-2A, M-2B]}
tests:
  credit_enhancement: {minimum_pct: 3.25}
pool:
  loan_count: 140400
  rep_lines:
    - {balance: 9704000000, rate_pct: 3.10, remaining_term: 355}
    - {balance: 19408000000, rate_pct: 3.60, remaining_term: 355}
    - {balance: 9704000000, rate_pct: 4.10, remaining_term: 355}
provenance:
  cutoff_balance: {assumed: "A-H in the presale, which is 97% of the pool"}
  classes.A-H.retained_balance: {documented: "the presale's table of the reference tranches"}
  classes.M-1.retained_balance: {documented: "the presale's table of the reference tranches"}
  classes.M-2A.retained_balance: {documented: "the presale's table of the reference tranches"}
  classes.M-2B.retained_balance: {documented: "the presale's table of the reference tranches"}
  classes.M-2A.note_balance: {documented: "the presale's table of the reference tranches"}
  classes.M-2B.note_balance: {documented: "the presale's table of the reference tranches"}
  classes.M-2A.margin_pct: {assumed: "the margin of M-2"}
  classes.M-2B.margin_pct: {assumed: "the margin of M-2"}
  exchangeable: {assumed: "the pricing workbook lists the pair as one class"}
  exchangeable.M-2.margin_pct: {documented: Freddie Mac's STACR pricing workbook}
