# Assumed: every figure. CBO centres its paths on its outlook of April 2018, which Working Paper 2022-06 does not print.
# This is a round path of that kind, for a start in mid-2018: a tight labour market that eases, and rising rates.
kind: scenario
name: cbo-2018
description: An assumed stand-in for CBO's outlook of 2018. Unemployment settles at 4.8% and the 10-year yield at 3.7%.
economy:
  growth_after_pct: 3
  unemployment_pct:
    ramp: {1: 3.8, 12: 3.3, 24: 3.6, 48: 4.6, 72: 4.8}
  ten_year_pct:
    ramp: {1: 3, 12: 3.7, 24: 4.1, 36: 4.1, 60: 3.7}
fallback_late_default_pct: 30
