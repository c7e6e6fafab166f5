# What every STACR deal shares. Use it through stacr-dn, stacr-hq, stacr-debt or stacr-trust.
program: STACR
first_payment_collection_months: 2
calls: {clean_up_pct: 10}
rounding: {percent_places: 5, principal_split: true}
provenance:
  first_payment_collection_months: {assumed: as in STACR 2026-DNA1}
  calls.clean_up_pct: {assumed: as in STACR 2026-DNA1}
  rounding: {assumed: as in STACR 2026-DNA1}
