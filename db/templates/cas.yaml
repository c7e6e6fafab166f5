# What every CAS deal shares. The templates of its eras add the rest.
program: CAS
first_payment_collection_months: 1
calls: {clean_up_pct: 10}
rounding: {percent_places: 5, principal_split: false}
provenance:
  first_payment_collection_months: {assumed: inferred from the printed principal windows of CAS 2020-R01}
  calls.clean_up_pct: {assumed: as in the CAS deals that Fannie Mae's investor presentations describe}
  rounding.percent_places: {assumed: as in STACR 2026-DNA1}
  rounding.principal_split: {assumed: inferred from payment statements of CAS 2015-C02 and 2015-C03}
