# Coupons on 30-day average SOFR. The deal gives index.initial_pct.
index: {name: SOFR}
provenance:
  index.name: {assumed: the usual index of its years}
  index.initial_pct: {assumed: "30-day average of the New York Fed's SOFR, two business days before closing"}
