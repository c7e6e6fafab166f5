# Figures: Federal Reserve Board, 2024 supervisory stress test, severely adverse scenario, 13 quarters.
# House prices are relative to 2023 Q4, at each quarter's end; rates are set at each quarter's middle month.
# Assumed: all that follows month 39, and the share of loans already delinquent that default.
kind: scenario
name: severely-adverse
description: The Federal Reserve's 2024 severely adverse scenario. House prices fall 36%, unemployment reaches 10%.
economy:
  house_prices_pct:
    ramp: {3: -15.81, 6: -22.35, 9: -27.41, 12: -31.08, 15: -33.4, 18: -34.94, 21: -35.97, 24: -34.2,
      27: -32.37, 30: -30.53, 33: -28.73, 36: -26.92, 39: -25.19}
  unemployment_pct:
    ramp: {2: 5.6, 5: 6.8, 8: 8.1, 11: 9.2, 14: 9.7, 17: 9.9, 20: 10, 23: 9.5, 26: 9, 29: 8.5, 32: 8.1,
      35: 7.8, 38: 7.4, 75: 3.7}
  ten_year_pct:
    ramp: {2: 1.1, 5: 0.8, 8: 0.8, 11: 0.8, 14: 0.9, 17: 1, 20: 1.1, 23: 1.2, 26: 1.3, 29: 1.3, 32: 1.4,
      35: 1.5, 38: 1.5}
  mortgage_rate_pct:
    ramp: {2: 4, 5: 3.7, 8: 3.8, 11: 3.8, 14: 3.8, 17: 3.7, 20: 3.5, 23: 3.4, 26: 3.3, 29: 3.2, 32: 3.1,
      35: 3.1, 38: 3.1}
index_pct: [2.1, 2.1, 2.1, 0.2, 0.2, 0.2, 0.1]
fallback_late_default_pct: 70
