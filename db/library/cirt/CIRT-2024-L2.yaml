name: CIRT-2024-L2
description: >-
  Fannie Mae reinsurance, original LTV 61-80%. LAYER is the limit, its margin an assumed premium, and B-H the
  retention. The limit steps down with the pool, not on the policy's dates, and cancelling costs no fee.
template: [cirt, pool-dna-2022, sources-cirt]
closing_date: 2024-02-01
first_payment_date: 2024-03-01
maturity_payment: 216
cutoff_balance: 9895121951
classes:
  - {name: A-H, retained_balance: 9331100000}
  - {name: LAYER, note_balance: 405700000, margin_pct: 1.55}
  - {name: B-H, retained_balance: 158321951}
tests:
  credit_enhancement: {minimum_pct: 6.44}
pool: {loan_count: 30000, wac_pct: 6.40, wala: 10}
provenance:
  classes.LAYER.margin_pct:
    assumed: "no premium is published; this is the mean margin of the same slice of STACR 2024-DNA1"
  tests.credit_enhancement:
    assumed: >-
      the limit is taken to step down monthly from month 12, as in CIRT 2022-10; in place of that date,
      this holds the limit until the pool factor is 0.885, as it is by then at 10 CPR
