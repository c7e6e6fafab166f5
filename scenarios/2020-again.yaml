# Figures: the two years from March 2020, month by month. FHFA's purchase-only house price index, the
# Bureau of Labor Statistics' unemployment rate, and the Federal Reserve's 10-year and 3-month Treasury rates.
# The wave of forbearance has the transition model's defaults, which are 2020's.
# Assumed: the mortgage rate moves with the 10-year yield; all that follows month 24.
kind: scenario
name: 2020-again
description: >-
  The two years from March 2020 over again. Unemployment touches 15%, but forbearance shields borrowers, and
  house prices rise by a third.
economy:
  house_prices_pct: [0.17, 0.28, -0.07, 1.02, 2.44, 4.25, 5.94, 7.55, 8.86, 10.3, 11.6, 12.57, 14.21, 15.91,
    17.83, 19.97, 21.76, 23.22, 24.51, 26.07, 27.83, 29.61, 31.52, 33.33]
  unemployment_pct: [4.4, 14.8, 13.2, 11, 10.2, 8.4, 7.8, 6.9, 6.7, 6.7, 6.4, 6.2, 6.1, 6.1, 5.8, 5.9, 5.4,
    5.1, 4.7, 4.5, 4.1, 3.9, 4, 3.9]
  ten_year_change_pct: [-0.63, -0.84, -0.83, -0.77, -0.88, -0.85, -0.82, -0.71, -0.63, -0.57, -0.42, -0.24,
    0.11, 0.14, 0.12, 0.02, -0.18, -0.22, -0.13, 0.08, 0.06, -0.03, 0.26, 0.43]
index_pct: [0.29, 0.14, 0.13, 0.16, 0.13, 0.1, 0.11, 0.1, 0.09, 0.09, 0.08, 0.04, 0.03, 0.02, 0.02, 0.04,
  0.05, 0.05, 0.04, 0.05, 0.05, 0.06, 0.15, 0.33]
transition:
  forbearance: {first_month: 3}
