# A sensitivity, not a forecast: every figure is assumed. Prices grow 3% a year after the third year.
kind: scenario
name: house-prices-30
description: House prices fall 30% over two years and stay there for a third. Unemployment and rates do not move.
economy:
  house_prices_pct: {ramp: {24: -30, 36: -30}}
fallback_late_default_pct: 70
