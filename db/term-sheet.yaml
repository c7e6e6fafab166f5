# A deal from its term sheet. Put your figures in place of these made-up ones, and run `surveil load` on the file.
name: MY-DEAL
illustrative: true          # Remove this line once the figures are real.
program: STACR              # STACR or CAS. With the closing date, it chooses the tests and the other rules.
closing_date: 2026-02-17
maturity_date: 2046-02
call_date: 2031-02
pool_balance: 20,000,000,000
pool: {wac_pct: 6.75, wam: 350, wala: 9, fico: 755, ltv_pct: 75.5, dti_pct: 38, loan_count: 56000}
classes:                    # From the top down. A-H and the retained twins are filled in.
  - {name: M-1, attach_pct: 2.00, detach_pct: 3.00, size: 190m, margin_bp: 120}
  - {name: M-2, attach_pct: 1.50, size: 95m, margin_bp: 160}
  - {name: B-1, attach_pct: 1.00, retained_pct: 5, margin_bp: 210}
  - {name: B-2H, attach_pct: 0}
# If the sheet prints them; otherwise they are assumed:
# first_payment_date: 2026-03-25
# index_pct: 3.66
# min_credit_enhancement_pct: 3.00
