name: STACR-2019-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, libor, pool-dna-2018, sources-table-a1]
closing_date: 2019-01-30
first_payment_date: 2019-02-25
maturity_payment: 360
cutoff_balance: 24607756165
index: {initial_pct: 2.50}
classes:
  - {name: A-H, retained_balance: 23561926526}
  - {name: M-1, note_balance: 215000000, retained_balance: 92596952, margin_pct: 0.90}
  - {name: M-2A, note_balance: 163500000, retained_balance: 70273684, margin_pct: 2.65}
  - {name: M-2B, note_balance: 163500000, retained_balance: 70273684, margin_pct: 2.65}
  - {name: B-1A, note_balance: 43000000, retained_balance: 18519391, margin_pct: 4.65}
  - {name: B-1B, note_balance: 43000000, retained_balance: 18519391, margin_pct: 4.65}
  - {name: B-2A, note_balance: 43000000, retained_balance: 18519390, margin_pct: 10.75}
  - {name: B-2B, note_balance: 43000000, retained_balance: 18519390, margin_pct: 10.75}
  - {name: B-3H, retained_balance: 24607757}
exchangeable:
  - {name: M-2, classes: [M-2A, M-2B]}
  - {name: B-1, classes: [B-1A, B-1B]}
  - {name: B-2, classes: [B-2A, B-2B]}
tests:
  credit_enhancement: {minimum_pct: 4.5}
pool:
  loan_count: 104700
  rep_lines:
    - {balance: 6152000000, rate_pct: 4.15, remaining_term: 353}
    - {balance: 12304000000, rate_pct: 4.65, remaining_term: 353}
    - {balance: 6152000000, rate_pct: 5.15, remaining_term: 353}
provenance:
  cutoff_balance: {documented: "Golding and Lucas (2020), Tables 1 and 2"}
  classes.*.note_balance: {documented: "Golding and Lucas (2020), Tables 1 and 2"}
  classes.*.retained_balance: {documented: "Golding and Lucas (2020), Tables 1 and 2"}
  classes.*.margin_pct: {documented: "Golding and Lucas (2020), Tables 1 and 2"}
  exchangeable: {assumed: the pricing workbook lists each pair as one class}
