name: SHEET-2026-1
program: STACR
closing_date: 2026-03-17
maturity_date: 2046-03
call_date: 2031-03
pool_balance: 10,000,000,000
pool: {wac_pct: 6.5, wam: 350, wala: 8, fico: 755, ltv_pct: 75, dti_pct: 37}
classes:
  - {name: M-1, attach_pct: 2, detach_pct: 3.5, size: 142.5m, margin_bp: 110}
  - {name: M-2, attach_pct: 1, retained_pct: 5, margin_bp: 150}
  - {name: B-H, attach_pct: 0}
