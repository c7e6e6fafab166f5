kind: scenario
name: fast
description: The base case at 30 CPR, as with a refinancing wave.
cpr: 30
cdr: {ramp: {1: 0.02, 36: 0.1}}
severity_pct: 15
lag_months: {lognormal: {mean_months: 18, sd_months: 9}}
delinquency_pct: {ramp: {1: 0, 24: 0.4}}
already_delinquent: {default_pct: 20}
