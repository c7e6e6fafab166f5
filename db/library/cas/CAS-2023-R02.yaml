# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2023-R02
description: Fannie Mae, actual loss, original LTV 61-80%; attachment points assumed
template: [cas-2023]
closing_date: 2023-02-15
first_payment_date: 2023-02-25
cutoff_balance: 20263200000
index: {initial_pct: 4.40}
classes:
  - {name: 1A-H, retained_balance: 19189250400}
  - {name: 1M-1, note_balance: 375300000, retained_balance: 19832400, margin_pct: 2.30}
  - {name: 1M-2, note_balance: 154000000, retained_balance: 8105600, margin_pct: 3.35}
  - {name: 1B-1, note_balance: 114000000, retained_balance: 98763600, margin_pct: 5.55}
  - {name: 1B-2, note_balance: 65800000, retained_balance: 86174000, margin_pct: 7.90}
  - {name: 1B-3H, retained_balance: 151974000}
tests:
  credit_enhancement: {minimum_pct: 5.30}
pool: {wac_pct: 3.25, fico: 750, ltv_pct: 75.7, dti_pct: 36.71, wala: 11, loan_count: 65600}
provenance:
  closing_date: {assumed: "recalled; no source seen"}
  first_payment_date: {assumed: "the 25th of the closing month, since it closed by the 20th"}
  cutoff_balance: {assumed: "the pool at which the M notes are 95% of layers in steps of 0.05%"}
  classes.*.note_balance: {documented: "DBRS Morningstar's rating announcement"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-1, B-2, B-3H from STACR 2023-DNA1"
  classes.*.attach_pct: {assumed: "none is printed; they rest on layers borrowed from STACR 2023-DNA1"}
  classes.*.margin_pct: {assumed: "recalled; no source seen"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2023-R08"}
  pool.wac_pct: {assumed: "Freddie Mac's mortgage rate survey, two months before the loans were acquired"}
  pool.fico: {assumed: "as in the CAS and STACR pools before and after"}
  pool.ltv_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.dti_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {assumed: "the pool over the mean loan of the deals before and after"}
