# The sources of a library policy known from Fannie Mae's announcement. Not for deals of your own.
provenance:
  closing_date: {documented: "the effective date in Fannie Mae's announcement, as the press reported it"}
  first_payment_date: {assumed: a month after the effective date}
  maturity_payment: {documented: "the term in Fannie Mae's announcement, as the press reported it"}
  cutoff_balance: {assumed: "the limit in dollars over the limit in basis points, which rounds to the announced pool"}
  classes.A-H.retained_balance: {assumed: the pool less the limit and the retention}
  classes.LAYER.note_balance: {documented: "the limit in Fannie Mae's announcement, as the press reported it"}
  classes.B-H.retained_balance:
    documented: "the retention, in basis points of the pool, in Fannie Mae's announcement, as the press reported it"
  pool.loan_count: {documented: "Fannie Mae's announcement, as the press reported it; rounded"}
  pool.wac_pct: {assumed: Freddie Mac's mortgage rate survey over the likely months of origination}
  pool.wala: {assumed: about the age of the loans in that year's CAS deals}
