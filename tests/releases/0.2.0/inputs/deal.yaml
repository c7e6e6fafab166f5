# A made-up deal that uses every kind of term.
kind: deal
format: 1
name: TEST-2026-1
aliases: [first]
illustrative: true
template: [stacr-trust, ssra, libor]
closing_date: 2022-02-17
first_payment_date: 2022-03-25
maturity_payment: 24
cutoff_balance: 10000000000
index: {initial_pct: 0.2}
classes:
  - {name: A-H, retained_balance: 9500000000}
  - {name: A-1, note_balance: 95000000, retained_balance: 5000000, margin_pct: 0.9, senior: true}
  - {name: M-1A, note_balance: 190000000, retained_balance: 10000000, margin_pct: 2, aliases: [000000AA1]}
  - {name: M-1B, note_balance: 95000000, retained_balance: 5000000, margin_pct: 2}
  - {name: B-1H, retained_balance: 100000000, margin_pct: 5}
exchangeable:
  - {name: M-1, classes: [M-1A, M-1B]}
tests:
  credit_enhancement: {minimum_pct: 4}
  a1_loss: {limit_pct: 1}
principal:
  a1: {steps: [{payments: 12, each_pct: 3.75}], additional_from_payment: 15}
calls: {from_payment: 20, clean_up_pct: 10}
pool:
  loan_count: 30000
  rep_lines:
    - {balance: 10000000000, rate_pct: 4.5, remaining_term: 354}
  credit_mix:
    - {share_pct: 100, fico: 740, ltv_pct: 78, dti_pct: 36}
provenance:
  classes: {assumed: made up}
