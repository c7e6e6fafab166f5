name: STACR-2014-DN4
description: Freddie Mac, fixed severity, original LTV 61-80%
template: [stacr-dn, libor, pool-dna-2014, sources-table-a1]
closing_date: 2014-10-28
first_payment_date: 2014-11-25
maturity_payment: 120
cutoff_balance: 15741000000
index: {initial_pct: 0.15}
classes:
  - {name: A-H, retained_balance: 14922468000}
  - {name: M-1, note_balance: 130000000, retained_balance: 27410000, margin_pct: 1.40}
  - {name: M-2, note_balance: 169000000, retained_balance: 35633000, margin_pct: 2.40}
  - {name: M-3, note_balance: 312000000, retained_balance: 65784000, margin_pct: 4.55}
  - {name: B-H, retained_balance: 78705000}
tests:
  credit_enhancement: {minimum_pct: 5.7}
pool:
  loan_count: 71900
  rep_lines:
    - {balance: 3935000000, rate_pct: 4.05, remaining_term: 351}
    - {balance: 7870000000, rate_pct: 4.55, remaining_term: 351}
    - {balance: 3935000000, rate_pct: 5.05, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
