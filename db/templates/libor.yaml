# Coupons on one-month LIBOR, and on SOFR plus a spread once LIBOR ended. The deal gives index.initial_pct.
index:
  name: LIBOR
  fallback: {from_date: 2023-07-01, spread_pct: 0.11448}
provenance:
  index.name: {assumed: the usual index of its years}
  index.initial_pct: {assumed: "one-month LIBOR two business days before closing, rounded"}
  index.fallback: {assumed: recalled; no notice to holders seen}
