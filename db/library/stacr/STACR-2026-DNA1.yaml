name: STACR-2026-DNA1
description: Freddie Mac, actual loss, original LTV 61-80%; terms and loans from the offering memorandum
template: [stacr-trust, ssra, five-year-call, a1, sofr, pool-dna-2022]
closing_date: 2026-02-17
first_payment_date: 2026-03-25
maturity_payment: 240
cutoff_balance: 22781151551.84
index: {initial_pct: 3.65786}
classes:
  - {name: A-H, retained_balance: 21687655280.84}
  - {name: A-1, note_balance: 275900000, retained_balance: 14559682, margin_pct: 0.85, senior: true}
  - {name: M-1, note_balance: 275900000, retained_balance: 14559682, margin_pct: 1.00}
  - {name: M-2A, note_balance: 37850000, retained_balance: 2017015, margin_pct: 1.30}
  - {name: M-2B, note_balance: 37850000, retained_balance: 2017015, margin_pct: 1.30}
  - {name: B-1H, retained_balance: 102515181, margin_pct: 1.80}
  - {name: B-2H, retained_balance: 273373818, margin_pct: 4.75}
  - {name: B-3H, retained_balance: 56953878}
exchangeable:
  - {name: M-2, classes: [M-2A, M-2B]}
tests:
  credit_enhancement: {minimum_pct: 3.525}
pool:
  loan_count: 63300
  rep_lines:
    - {balance: 2641086.61, rate_pct: 4.972, remaining_term: 350}
    - {balance: 607625.79, rate_pct: 5.097, remaining_term: 301, original_term: 311}
    - {balance: 10016392.46, rate_pct: 5.149, remaining_term: 341, original_term: 352}
    - {balance: 46992926.01, rate_pct: 5.254, remaining_term: 349}
    - {balance: 79734174.30, rate_pct: 5.403, remaining_term: 349, original_term: 359}
    - {balance: 92065890.52, rate_pct: 5.503, remaining_term: 349, original_term: 359}
    - {balance: 142918712.59, rate_pct: 5.630, remaining_term: 347, original_term: 358}
    - {balance: 163911958.57, rate_pct: 5.765, remaining_term: 347, original_term: 358}
    - {balance: 1035150229.27, rate_pct: 5.949, remaining_term: 348, original_term: 359}
    - {balance: 329985571.99, rate_pct: 6.045, remaining_term: 348, original_term: 359}
    - {balance: 776654501.66, rate_pct: 6.127, remaining_term: 348, original_term: 359}
    - {balance: 519164971.60, rate_pct: 6.266, remaining_term: 348, original_term: 359}
    - {balance: 2020758105.24, rate_pct: 6.419, remaining_term: 349}
    - {balance: 2066036030.81, rate_pct: 6.523, remaining_term: 349}
    - {balance: 2263238996.07, rate_pct: 6.626, remaining_term: 349}
    - {balance: 1348528935.56, rate_pct: 6.761, remaining_term: 350}
    - {balance: 5703897138.22, rate_pct: 6.933, remaining_term: 350}
    - {balance: 774055114.04, rate_pct: 7.014, remaining_term: 350}
    - {balance: 1316888274.56, rate_pct: 7.128, remaining_term: 350}
    - {balance: 990039825.45, rate_pct: 7.259, remaining_term: 350}
    - {balance: 1255642538.71, rate_pct: 7.395, remaining_term: 350}
    - {balance: 639145442.34, rate_pct: 7.505, remaining_term: 350}
    - {balance: 449463662.63, rate_pct: 7.629, remaining_term: 350}
    - {balance: 230801699.75, rate_pct: 7.760, remaining_term: 350}
    - {balance: 332139358.42, rate_pct: 7.922, remaining_term: 350}
    - {balance: 62057884.78, rate_pct: 8.026, remaining_term: 350}
    - {balance: 102404403.88, rate_pct: 8.125, remaining_term: 350}
    - {balance: 6462987.74, rate_pct: 8.250, remaining_term: 350}
    - {balance: 9684432.02, rate_pct: 8.429, remaining_term: 347, original_term: 358}
    - {balance: 3095849.20, rate_pct: 8.500, remaining_term: 350}
    - {balance: 6966831.05, rate_pct: 8.625, remaining_term: 347, original_term: 357}
provenance:
  closing_date: {documented: "STACR 2026-DNA1 offering memorandum"}
  first_payment_date: {documented: "STACR 2026-DNA1 offering memorandum"}
  first_payment_collection_months: {documented: "STACR 2026-DNA1 offering memorandum, p. 212"}
  maturity_payment: {documented: "STACR 2026-DNA1 offering memorandum"}
  cutoff_balance: {documented: "STACR 2026-DNA1 offering memorandum"}
  index.name: {documented: Freddie Mac's STACR pricing workbook}
  index.initial_pct: {documented: "STACR 2026-DNA1 offering memorandum, the level its tables assume"}
  classes: {documented: "STACR 2026-DNA1 offering memorandum"}
  exchangeable: {documented: "STACR 2026-DNA1 offering memorandum"}
  classes.A-1.senior: {documented: "STACR 2026-DNA1 offering memorandum, pp. 214, 216"}
  tests.credit_enhancement: {documented: "STACR 2026-DNA1 offering memorandum, p. 202"}
  tests.cumulative_loss: {documented: "STACR 2026-DNA1 offering memorandum, pp. 193-194"}
  tests.delinquency: {documented: "STACR 2026-DNA1 offering memorandum, pp. 194-195"}
  tests.ssra: {documented: "STACR 2026-DNA1 offering memorandum"}
  tests.a1_loss: {documented: "STACR 2026-DNA1 offering memorandum, p. 190"}
  principal.locked_out: {documented: "STACR 2026-DNA1 offering memorandum, pp. 214-216"}
  principal.a1: {documented: "STACR 2026-DNA1 offering memorandum"}
  rounding: {documented: "STACR 2026-DNA1 offering memorandum, p. 99"}
  calls.from_payment: {documented: "STACR 2026-DNA1 offering memorandum"}
  calls.clean_up_pct: {documented: "STACR 2026-DNA1 offering memorandum"}
  pool.rep_lines: {documented: "STACR 2026-DNA1 offering memorandum, appendix C"}
