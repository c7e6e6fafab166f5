# What every CAS deal shares.
program: CAS
first_payment_collection_months: 2
calls: {clean_up_pct: 10}
rounding: {percent_places: 5, principal_split: false}
provenance:
  first_payment_collection_months: {assumed: as in STACR 2026-DNA1}
  calls.clean_up_pct: {assumed: as in STACR 2026-DNA1}
  rounding.percent_places: {assumed: as in STACR 2026-DNA1}
  rounding.principal_split: {assumed: inferred from payment statements of CAS 2015-C02 and 2015-C03}
