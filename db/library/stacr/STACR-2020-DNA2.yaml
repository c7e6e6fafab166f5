name: STACR-2020-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%
template: [stacr-trust, ssra-2019, libor, pool-dna-2018, sources-table-a1]
closing_date: 2020-02-19
first_payment_date: 2020-03-25
maturity_payment: 360
cutoff_balance: 43900000000
index: {initial_pct: 1.66}
classes:
  - {name: A-H, retained_balance: 42253750000}
  - {name: M-1, note_balance: 390000000, retained_balance: 158750000, margin_pct: 0.75}
  - {name: M-2, note_balance: 437000000, retained_balance: 177600000, margin_pct: 1.85}
  - {name: B-1, note_balance: 156000000, retained_balance: 63500000, margin_pct: 2.50}
  - {name: B-2, note_balance: 186000000, retained_balance: 33500000, margin_pct: 4.80}
  - {name: B-3H, retained_balance: 43900000}
tests:
  credit_enhancement: {minimum_pct: 4.0}
pool:
  loan_count: 166900
  rep_lines:
    - {balance: 10975000000, rate_pct: 3.90, remaining_term: 353}
    - {balance: 21950000000, rate_pct: 4.40, remaining_term: 353}
    - {balance: 10975000000, rate_pct: 4.90, remaining_term: 353}
provenance:
  cutoff_balance: {assumed: "M-1's issue size over its thickness, with 71% sold as in the known deals of 2017-19"}
