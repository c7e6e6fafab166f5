name: STACR-2026-DNA2
description: Freddie Mac, actual loss, original LTV 61-80%; terms and loans from the offering memorandum
template: [stacr-trust, ssra, five-year-call, sofr, pool-dna-2022]
closing_date: 2026-03-17
first_payment_date: 2026-04-25
maturity_payment: 240
cutoff_balance: 26703800234.86
index: {initial_pct: 3.67223}
classes:
  - {name: A-H, retained_balance: 25902685229.86}
  - {name: M-1, note_balance: 253600000, retained_balance: 13438002, margin_pct: 1.20}
  - {name: M-2A, note_balance: 57050000, retained_balance: 3033550, margin_pct: 1.60}
  - {name: M-2B, note_balance: 57050000, retained_balance: 3033550, margin_pct: 1.60}
  - {name: B-1A, note_balance: 69750000, retained_balance: 3685450, margin_pct: 2.10}
  - {name: B-1B, note_balance: 69750000, retained_balance: 3685450, margin_pct: 2.10}
  - {name: B-2H, retained_balance: 200278501, margin_pct: 5.00}
  - {name: B-3H, retained_balance: 66760502}
exchangeable:
  - {name: M-2, classes: [M-2A, M-2B]}
  - {name: B-1, classes: [B-1A, B-1B]}
tests:
  credit_enhancement: {minimum_pct: 3.000}
pool:
  loan_count: 74200
  rep_lines:
    - {balance: 405884.57, rate_pct: 3.990, remaining_term: 350}
    - {balance: 413945.37, rate_pct: 4.125, remaining_term: 353}
    - {balance: 3530681.31, rate_pct: 4.250, remaining_term: 353}
    - {balance: 1988907.94, rate_pct: 4.412, remaining_term: 353}
    - {balance: 24237721.84, rate_pct: 4.500, remaining_term: 352}
    - {balance: 2941899.84, rate_pct: 4.625, remaining_term: 352}
    - {balance: 19620607.87, rate_pct: 4.752, remaining_term: 352}
    - {balance: 164667477.39, rate_pct: 4.975, remaining_term: 352}
    - {balance: 4728813.91, rate_pct: 5.012, remaining_term: 352}
    - {balance: 13458731.98, rate_pct: 5.128, remaining_term: 352}
    - {balance: 90303804.58, rate_pct: 5.253, remaining_term: 351}
    - {balance: 108974953.30, rate_pct: 5.415, remaining_term: 352}
    - {balance: 108233661.76, rate_pct: 5.510, remaining_term: 351}
    - {balance: 125133029.08, rate_pct: 5.630, remaining_term: 352}
    - {balance: 183573673.41, rate_pct: 5.764, remaining_term: 351, original_term: 359}
    - {balance: 999304912.31, rate_pct: 5.952, remaining_term: 351}
    - {balance: 351899207.20, rate_pct: 6.044, remaining_term: 351}
    - {balance: 771821144.24, rate_pct: 6.127, remaining_term: 351}
    - {balance: 683490646.67, rate_pct: 6.266, remaining_term: 351}
    - {balance: 3197465188.54, rate_pct: 6.417, remaining_term: 352}
    - {balance: 2969133118.58, rate_pct: 6.520, remaining_term: 352}
    - {balance: 2982510187.61, rate_pct: 6.627, remaining_term: 352}
    - {balance: 2134927363.32, rate_pct: 6.761, remaining_term: 352}
    - {balance: 6552337790.06, rate_pct: 6.927, remaining_term: 352}
    - {balance: 703920068.30, rate_pct: 7.013, remaining_term: 352}
    - {balance: 953751481.95, rate_pct: 7.129, remaining_term: 352}
    - {balance: 978392654.76, rate_pct: 7.257, remaining_term: 352}
    - {balance: 1075720107.73, rate_pct: 7.397, remaining_term: 352}
    - {balance: 533560644.43, rate_pct: 7.505, remaining_term: 351}
    - {balance: 355707702.60, rate_pct: 7.630, remaining_term: 351}
    - {balance: 212751897.63, rate_pct: 7.759, remaining_term: 352}
    - {balance: 273923889.91, rate_pct: 7.916, remaining_term: 352}
    - {balance: 34274291.31, rate_pct: 8.017, remaining_term: 352}
    - {balance: 69344458.22, rate_pct: 8.126, remaining_term: 351}
    - {balance: 6859502.88, rate_pct: 8.255, remaining_term: 351}
    - {balance: 5003418.90, rate_pct: 8.404, remaining_term: 352}
    - {balance: 2752909.23, rate_pct: 8.500, remaining_term: 351}
    - {balance: 2733854.33, rate_pct: 8.625, remaining_term: 351}
provenance:
  closing_date: {documented: "STACR 2026-DNA2 offering memorandum"}
  first_payment_date: {documented: "STACR 2026-DNA2 offering memorandum"}
  first_payment_collection_months: {documented: "STACR 2026-DNA2 offering memorandum"}
  maturity_payment: {documented: "STACR 2026-DNA2 offering memorandum"}
  cutoff_balance: {documented: "STACR 2026-DNA2 offering memorandum"}
  index.name: {documented: Freddie Mac's STACR pricing workbook}
  index.initial_pct: {documented: "STACR 2026-DNA2 offering memorandum, the level its tables assume"}
  classes: {documented: "STACR 2026-DNA2 offering memorandum"}
  exchangeable: {documented: "STACR 2026-DNA2 offering memorandum"}
  tests.credit_enhancement: {documented: "STACR 2026-DNA2 offering memorandum, p. 211"}
  tests.cumulative_loss: {documented: "STACR 2026-DNA2 offering memorandum"}
  tests.delinquency: {documented: "STACR 2026-DNA2 offering memorandum, p. 203"}
  tests.delinquency.days_late: {assumed: as in STACR 2026-DNA1}
  tests.ssra: {documented: "STACR 2026-DNA2 offering memorandum"}
  calls.from_payment: {documented: "STACR 2026-DNA2 offering memorandum"}
  calls.clean_up_pct: {documented: "STACR 2026-DNA2 offering memorandum"}
  pool.rep_lines: {documented: "STACR 2026-DNA2 offering memorandum, assumed loans"}
