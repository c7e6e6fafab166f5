name: STACR-2016-HQA1
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-debt, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2016-03-15
first_payment_date: 2016-04-25
maturity_payment: 150
cutoff_balance: 17931000000
index: {initial_pct: 0.44}
classes:
  - {name: A-H, retained_balance: 16944795000}
  - {name: M-1, note_balance: 110000000, retained_balance: 87241000, margin_pct: 1.75}
  - {name: M-2, note_balance: 120000000, retained_balance: 95172000, margin_pct: 2.75}
  - {name: M-3, note_balance: 220000000, retained_balance: 174482000, margin_pct: 6.35}
  - {name: B, note_balance: 25000000, retained_balance: 154310000, margin_pct: 12.75}
tests:
  credit_enhancement: {minimum_pct: 6.0}
pool:
  loan_count: 79300
  rep_lines:
    - {balance: 4483000000, rate_pct: 3.45, remaining_term: 351}
    - {balance: 8966000000, rate_pct: 3.95, remaining_term: 351}
    - {balance: 4483000000, rate_pct: 4.45, remaining_term: 351}
provenance:
  cutoff_balance: {documented: "FHFA's 2016 report on credit risk transfer, to the nearest $1 million"}
