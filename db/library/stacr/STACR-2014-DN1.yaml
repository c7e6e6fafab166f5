name: STACR-2014-DN1
description: Freddie Mac, fixed severity, original LTV 61-80%
template: [stacr-dn, libor, pool-dna-2012, sources-table-a1]
closing_date: 2014-02-12
first_payment_date: 2014-03-25
maturity_payment: 120
cutoff_balance: 32441000000
index: {initial_pct: 0.15}
classes:
  - {name: A-H, retained_balance: 30981155000}
  - {name: M-1, note_balance: 240000000, retained_balance: 84410000, margin_pct: 1.00}
  - {name: M-2, note_balance: 360000000, retained_balance: 126615000, margin_pct: 2.20}
  - {name: M-3, note_balance: 408000000, retained_balance: 143497000, margin_pct: 4.50}
  - {name: B-H, retained_balance: 97323000}
tests:
  credit_enhancement: {minimum_pct: 5.0}
pool:
  loan_count: 148100
  rep_lines:
    - {balance: 8110000000, rate_pct: 3.25, remaining_term: 351}
    - {balance: 16220000000, rate_pct: 3.75, remaining_term: 351}
    - {balance: 8110000000, rate_pct: 4.25, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
  classes.A-H.retained_balance:
    assumed: "M-1 detaches at 4.50%, as FHFA and the issue sizes have it, not at Table A.1's 4.51%"
  classes.M-1.retained_balance:
    assumed: "M-1 detaches at 4.50%, as FHFA and the issue sizes have it, not at Table A.1's 4.51%"
