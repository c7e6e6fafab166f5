# Figures: Federal Reserve Board, 2026 supervisory stress test, baseline scenario, 13 quarters.
# House prices are relative to 2025 Q4, at each quarter's end; rates are set at each quarter's middle month.
# Second-hand: 2025 Q4 itself (house prices 323.4, unemployment 4.5%) is as third parties quote the historic table.
# Assumed: all that follows month 39, and the share of loans already delinquent that default.
kind: scenario
name: baseline-2026
description: >-
  The Federal Reserve's 2026 baseline scenario. House prices rise 2% in three years, unemployment stays near 4.5%.
  Its starting quarter is second-hand.
economy:
  house_prices_pct:
    ramp: {3: 0.4, 6: 0.74, 9: 0.9, 12: 1.02, 15: 1.11, 18: 1.21, 21: 1.24, 24: 1.3, 27: 1.36, 30: 1.48,
      33: 1.61, 36: 1.76, 39: 1.95}
  unemployment_pct:
    ramp: {2: 4.6, 5: 4.6, 8: 4.6, 11: 4.5, 14: 4.5, 17: 4.4, 20: 4.3, 23: 4.3, 26: 4.3, 29: 4.3, 32: 4.3,
      35: 4.3, 38: 4.2, 75: 4.5}
  ten_year_pct:
    ramp: {2: 4.1, 5: 4.1, 8: 4.1, 11: 4.1, 14: 4.1, 17: 4.1, 20: 4.1, 23: 4.2, 26: 4.1, 29: 4.1, 32: 4.1,
      35: 4.1, 38: 4.1}
  mortgage_rate_pct:
    ramp: {2: 6.1, 5: 6, 8: 6, 11: 6, 14: 5.9, 17: 5.9, 20: 5.8, 23: 5.8, 26: 5.8, 29: 5.8, 32: 5.7, 35: 5.7,
      38: 5.7}
index_pct: [3.6, 3.6, 3.6, 3.4, 3.4, 3.4, 3.2, 3.2, 3.2, 3.1, 3.1, 3.1, 3.1, 3.1, 3.1, 3.1, 3.1, 3.1, 3.1,
  3.1, 3.1, 3.1, 3.1, 3.1, 3.1, 3.1, 3.1, 3]
fallback_late_default_pct: 70
