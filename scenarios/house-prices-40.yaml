# A sensitivity, not a forecast: every figure is assumed. Prices grow 3% a year after the third year.
kind: scenario
name: house-prices-40
description: House prices fall 40% over two years and stay there for a third. Unemployment and rates do not move.
economy:
  house_prices_pct: {ramp: {24: -40, 36: -40}}
fallback_late_default_pct: 70
