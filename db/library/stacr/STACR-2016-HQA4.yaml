name: STACR-2016-HQA4
description: Freddie Mac, actual loss, original LTV above 80%
template: [stacr-debt, libor, pool-hqa-2014, sources-table-a1]
closing_date: 2016-10-25
first_payment_date: 2016-11-25
maturity_payment: 150
cutoff_balance: 13846633709
index: {initial_pct: 0.53}
classes:
  - {name: A-H, retained_balance: 13085068855}
  - {name: M-1, note_balance: 125000000, retained_balance: 44621263, margin_pct: 0.80}
  - {name: M-2, note_balance: 125000000, retained_balance: 44621263, margin_pct: 1.30}
  - {name: M-3A, note_balance: 105000000, retained_balance: 36927995, margin_pct: 3.90, aliases: [3137G0LY3]}
  - {name: M-3B, note_balance: 105000000, retained_balance: 36927996, margin_pct: 3.90}
  - {name: B, note_balance: 18000000, retained_balance: 120466337, margin_pct: 8.75}
exchangeable:
  - {name: M-3, classes: [M-3A, M-3B]}
tests:
  credit_enhancement: {minimum_pct: 6.0}
pool:
  loan_count: 61300
  rep_lines:
    - {balance: 3462000000, rate_pct: 3.65, remaining_term: 351}
    - {balance: 6924000000, rate_pct: 4.15, remaining_term: 351}
    - {balance: 3462000000, rate_pct: 4.65, remaining_term: 351}
provenance:
  cutoff_balance: {documented: Fitch's table of the deal's reference tranches}
  classes.*.retained_balance: {documented: Fitch's table of the deal's reference tranches}
  classes.*.note_balance: {documented: Fitch's table of the deal's reference tranches}
  classes.M-3A.margin_pct: {assumed: the margin of M-3}
  classes.M-3B.margin_pct: {assumed: the margin of M-3}
  exchangeable: {assumed: the pricing workbook lists the pair as one class}
  exchangeable.M-3.margin_pct: {documented: Freddie Mac's STACR pricing workbook}
