kind: scenario
name: base
description: A calm market, with 10 CPR and few defaults. An illustration, not a forecast.
cpr: 10
cdr: {ramp: {1: 0.02, 36: 0.1}}
severity_pct: 15
lag_months: {lognormal: {mean_months: 18, sd_months: 9}}
delinquency_pct: {ramp: {1: 0, 24: 0.4}}
already_delinquent: {default_pct: 20}
