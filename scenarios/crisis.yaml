# Sized to Fannie Mae's 2007 vintage, which had credit events of 8.5% and net losses of 3.7% of its
# original balance (Fannie Mae's loan performance summary). The timing is assumed.
kind: scenario
name: crisis
description: A 2007-style housing crisis. About 8.5% of a new pool defaults, and 3.7% is lost.
cpr: {ramp: {1: 8, 24: 12, 48: 20, 72: 20, 96: 14}}
cdr: {ramp: {1: 0.1, 12: 0.8, 30: 3.2, 48: 3.2, 84: 1.2, 120: 0.4}}
severity_pct: {ramp: {12: 35, 48: 46, 96: 43, 144: 35}}
lag_months: {lognormal: {mean_months: 22, sd_months: 14}}
delinquency_pct: {ramp: {1: 0, 30: 3, 60: 3, 120: 1}}
rate_cut_pct: {ramp: {18: 0, 60: 0.02}}
already_delinquent: {default_pct: 70}
