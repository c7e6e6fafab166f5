name: STACR-2019-DNA1-PAPER
description: STACR 2019-DNA1 as Golding and Lucas (2020) simplify it, for their jump model; not the real contract
illustrative: true
closing_date: 2019-01-25
first_payment_date: 2019-02-25
first_payment_collection_months: 1
maturity_payment: 300
cutoff_balance: 24607756165
index: {name: LIBOR, initial_pct: 2.51, day_count: 30/360}
classes:
  - {name: A-H, retained_balance: 23561926526}
  - {name: M-1, note_balance: 215000000, retained_balance: 92596952, margin_pct: 0.90}
  - {name: M-2, note_balance: 327000000, retained_balance: 140547368, margin_pct: 2.65}
  - {name: B-1, note_balance: 86000000, retained_balance: 37038782, margin_pct: 4.65}
  - {name: B-2, note_balance: 86000000, retained_balance: 37038780, margin_pct: 10.75}
  - {name: B-3H, retained_balance: 24607757}
tests:
  credit_enhancement: {minimum_pct: 4.5}
pool:
  loan_count: 104700
  rep_lines:
    - {balance: 24607756165, rate_pct: 4.76, remaining_term: 360}
  credit_mix:
    - {share_pct: 100, fico: 745, ltv_pct: 76, dti_pct: 36}
provenance:
  closing_date: {assumed: moved from 30 January so that every period is a whole month}
  first_payment_date: {assumed: a month after closing}
  first_payment_collection_months: {assumed: the paper steps one month at a time}
  maturity_payment: {assumed: the paper's call at month 300}
  cutoff_balance: {documented: "Golding and Lucas (2020), Tables 1 and 2"}
  classes: {documented: "Golding and Lucas (2020), Tables 1 and 2, with each pair of A and B classes added together"}
  index: {documented: "Golding and Lucas (2020), section 5.4"}
  index.day_count: {assumed: inferred from the paper's yields}
  tests: {assumed: "the paper's rules are stylised and not printed; only the enhancement test is kept"}
  principal: {assumed: as in STACR 2026-DNA1}
  losses: {assumed: actual loss}
  rounding: {assumed: as in STACR 2026-DNA1}
  pool: {assumed: one new 30-year loan at a typical rate and credit quality for late 2018; the paper prints none}
