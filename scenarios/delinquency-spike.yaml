kind: scenario
name: delinquency-spike
description: A 2020-style spike. Delinquency reaches 6% and cures within two years, with few losses.
cpr: {ramp: {1: 12, 6: 30, 24: 30, 36: 10}}
cdr: {ramp: {1: 0.02, 12: 0.2, 24: 0.2, 36: 0.1}}
severity_pct: 15
lag_months: {lognormal: {mean_months: 18, sd_months: 9}}
delinquency_pct: {ramp: {1: 0, 3: 0.2, 6: 6, 12: 4.5, 24: 1, 30: 0.4}}
already_delinquent: {default_pct: 15}
