name: CIRT-2016-8
description: >-
  Fannie Mae reinsurance, original LTV 61-80%. LAYER is the limit, its margin an assumed premium, and B-H the
  retention. The limit steps down with the pool, not on the policy's dates, and cancelling costs no fee.
template: [cirt, pool-dna-2014, sources-cirt]
closing_date: 2016-08-01
first_payment_date: 2016-09-01
maturity_payment: 120
cutoff_balance: 4000000000
classes:
  - {name: A-H, retained_balance: 3880000000}
  - {name: LAYER, note_balance: 100000000, margin_pct: 6.25}
  - {name: B-H, retained_balance: 20000000}
tests:
  credit_enhancement: {minimum_pct: 4.35}
pool: {loan_count: 17700, wac_pct: 4.15, wala: 9}
provenance:
  classes.LAYER.margin_pct:
    assumed: "no premium is published; this is the mean margin of the same slice of STACR 2016-DNA3"
  tests.credit_enhancement:
    assumed: >-
      the limit steps down yearly from month 36, says the announcement; in place of that date,
      this holds the limit until the pool factor is 0.69, as it is by then at 10 CPR
  cutoff_balance: {documented: "Fannie Mae's announcement, as the press reported it; rounded"}
  calls.from_payment:
    documented: "Fannie Mae's announcement, as the press reported it; no cancellation fee is charged here"
  pool.loan_count: {assumed: the cut-off balance over the mean loan of the year of origination}
