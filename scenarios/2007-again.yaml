# Figures: the ten years from June 2007, every sixth month. FHFA's purchase-only house price index, the
# Bureau of Labor Statistics' unemployment rate, and the Federal Reserve's 10-year and 3-month Treasury rates.
# Assumed: the mortgage rate moves with the 10-year yield; the share of loans already delinquent that default.
kind: scenario
name: 2007-again
description: The ten years from June 2007 over again. House prices fall 20%, unemployment reaches 10%.
economy:
  house_prices_pct:
    ramp: {6: -3.3, 12: -8.3, 18: -13.4, 24: -14.3, 30: -15.1, 36: -16.4, 42: -18.5, 48: -20.4, 54: -19.9,
      60: -18.1, 66: -15.8, 72: -12.1, 78: -10.2, 84: -8.3, 90: -5.9, 96: -3.5, 102: -0.9, 108: 1.9, 114: 5,
      120: 8.1}
  unemployment_pct:
    ramp: {6: 5, 12: 5.6, 18: 7.3, 24: 9.5, 30: 9.9, 36: 9.4, 42: 9.3, 48: 9.1, 54: 8.5, 60: 8.2, 66: 7.9,
      72: 7.5, 78: 6.7, 84: 6.1, 90: 5.6, 96: 5.3, 102: 5, 108: 4.9, 114: 4.7, 120: 4.3}
  ten_year_change_pct:
    ramp: {6: -1, 12: -1, 18: -2.68, 24: -1.38, 30: -1.51, 36: -1.9, 42: -1.81, 48: -2.1, 54: -3.12,
      60: -3.48, 66: -3.38, 72: -2.8, 78: -2.2, 84: -2.5, 90: -2.89, 96: -2.74, 102: -2.86, 108: -3.46,
      114: -2.61, 120: -2.91}
index_pct:
  ramp: {1: 4.82, 6: 3, 12: 1.86, 18: 0.03, 24: 0.18, 30: 0.05, 36: 0.12, 42: 0.14, 48: 0.04, 54: 0.01,
    60: 0.09, 66: 0.07, 72: 0.05, 78: 0.07, 84: 0.04, 90: 0.03, 96: 0.02, 102: 0.23, 108: 0.27, 114: 0.51,
    120: 0.98}
fallback_late_default_pct: 70
