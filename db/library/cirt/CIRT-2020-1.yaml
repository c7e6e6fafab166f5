name: CIRT-2020-1
description: >-
  Fannie Mae reinsurance, original LTV 61-80%. LAYER is the limit, its margin an assumed premium, and B-H the
  retention. The limit steps down with the pool, not on the policy's dates, and cancelling costs no fee.
template: [cirt, pool-dna-2020, sources-cirt]
closing_date: 2020-01-01
first_payment_date: 2020-02-01
maturity_payment: 150
cutoff_balance: 18453333333
classes:
  - {name: A-H, retained_balance: 17835146666}
  - {name: LAYER, note_balance: 553600000, margin_pct: 1.90}
  - {name: B-H, retained_balance: 64586667}
tests:
  credit_enhancement: {minimum_pct: 3.79}
pool: {loan_count: 70200, wac_pct: 4.15, wala: 6}
provenance:
  classes.LAYER.margin_pct:
    assumed: "no premium is published; this is the mean margin of the same slice of STACR 2020-DNA1"
  tests.credit_enhancement:
    assumed: >-
      the limit steps down monthly from month 12, says the announcement; in place of that date,
      this holds the limit until the pool factor is 0.885, as it is by then at 10 CPR
  calls.from_payment:
    documented: "Fannie Mae's announcement, as the press reported it; no cancellation fee is charged here"
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
