# Figures: Federal Reserve Board, 2026 supervisory stress test, severely adverse scenario, 13 quarters.
# House prices are relative to 2025 Q4, at each quarter's end; rates are set at each quarter's middle month.
# Second-hand: 2025 Q4 itself (house prices 323.4, unemployment 4.5%) is as third parties quote the historic table.
# Assumed: all that follows month 39, and the share of loans already delinquent that default.
kind: scenario
name: severely-adverse-2026
description: >-
  The Federal Reserve's 2026 severely adverse scenario. House prices fall 30%, unemployment reaches 10%.
  Its starting quarter is second-hand.
economy:
  house_prices_pct:
    ramp: {3: -6.31, 6: -12.43, 9: -15.55, 12: -18.65, 15: -21.58, 18: -24.43, 21: -27.12, 24: -29.72,
      27: -28.63, 30: -27.49, 33: -26.35, 36: -25.17, 39: -23.96}
  unemployment_pct:
    ramp: {2: 5.9, 5: 7.2, 8: 8.2, 11: 9, 14: 9.5, 17: 9.9, 20: 10, 23: 9.8, 26: 9.4, 29: 9.1, 32: 8.7,
      35: 8.4, 38: 8, 75: 4.5}
  ten_year_pct:
    ramp: {2: 3.1, 5: 2.7, 8: 2.4, 11: 2.3, 14: 2.3, 17: 2.3, 20: 2.4, 23: 2.4, 26: 2.4, 29: 2.5, 32: 2.5,
      35: 2.6, 38: 2.7}
  mortgage_rate_pct:
    ramp: {2: 6, 5: 5.9, 8: 5.8, 11: 5.7, 14: 5.6, 17: 5.5, 20: 5.4, 23: 5.3, 26: 5.3, 29: 5.2, 32: 5.2,
      35: 5.1, 38: 5.1}
index_pct: [2.5, 2.5, 2.5, 0.1]
fallback_late_default_pct: 70
