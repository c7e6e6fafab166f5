# Written by tools/cas. docs/evidence/cas.md explains the assumed terms.
name: CAS-2025-R01
description: Fannie Mae, actual loss, original LTV 61-80%; attachment points assumed
template: [cas-2023, cas-a1]
closing_date: 2025-01-22
first_payment_date: 2025-02-25
cutoff_balance: 17404517513
index: {initial_pct: 4.36}
classes:
  - {name: 1A-H, retained_balance: 16360246462}
  - {name: 1A-1, note_balance: 264548000, retained_balance: 13924280, margin_pct: 0.95, senior: true}
  - {name: 1M-1, note_balance: 264548000, retained_balance: 13924280, margin_pct: 1.10}
  - {name: 1M-2, note_balance: 140541000, retained_balance: 7397399, margin_pct: 1.50}
  - {name: 1B-1, note_balance: 107472000, retained_balance: 5657364, margin_pct: 1.70}
  - {name: 1B-2H, retained_balance: 226258728}
tests:
  credit_enhancement: {minimum_pct: 4.40}
pool: {wac_pct: 6.8, fico: 760, ltv_pct: 75.6, dti_pct: 37.4, wala: 10, loan_count: 51922}
provenance:
  closing_date: {assumed: "recalled; its cut-off date is 30 November 2024"}
  first_payment_date: {assumed: "the 25th of the month after closing"}
  cutoff_balance: {documented: "the indenture and memorandum, in a third party's transcription"}
  classes.*.note_balance: {documented: "the indenture and memorandum, in a third party's transcription"}
  classes.*.retained_balance:
    assumed: "no attachment point is printed: thickness is from the note sizes, and for B-2H from STACR 2025-DNA1, where M-2 attaches at 1.95%"
  classes.*.attach_pct:
    assumed: "none is printed; they rest on layers borrowed from STACR 2025-DNA1, where M-2 attaches at 1.95%"
  classes.*.margin_pct: {documented: "the indenture and memorandum, in a third party's transcription"}
  tests.credit_enhancement: {assumed: "the level at closing, as in CAS 2023-R08"}
  pool.wac_pct: {documented: "the indenture and memorandum, in a third party's transcription"}
  pool.fico: {documented: "the indenture and memorandum, in a third party's transcription"}
  pool.ltv_pct: {documented: "the indenture and memorandum, in a third party's transcription"}
  pool.dti_pct: {assumed: "as in the CAS and STACR pools before and after"}
  pool.wala: {assumed: "30-year loans, as old as those of the deals before and after"}
  pool.loan_count: {documented: "the indenture and memorandum, in a third party's transcription"}
