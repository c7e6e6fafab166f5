# cbo-2018, with the mean of Table 4's cohort effects for 2009 to 2015. The paper says that it uses the mean of all
# cohorts, but its Table 7 is much closer to this reading, which was found by search.
kind: scenario
name: cbo-2018-late-cohorts
description: As cbo-2018, with the cohort effects of 2009-15 alone, a reading found by search.
model: logit
economy:
  growth_after_pct: 3
  unemployment_pct:
    ramp: {1: 3.8, 12: 3.3, 24: 3.6, 48: 4.6, 72: 4.8}
  ten_year_pct:
    ramp: {1: 3, 12: 3.7, 24: 4.1, 36: 4.1, 60: 3.7}
logit:
  coefficients:
    purchase_default: {cohort: -0.2345}
    purchase_prepayment: {cohort: 0.2787}
    refinance_default: {cohort: 0.6371}
    refinance_prepayment: {cohort: 0.0678}
already_delinquent: {default_pct: 30}
