name: speeds
cpr: 150 PSA
cdr: {csv: vector.csv, column: cdr}
severity_pct: {ramp: {1: 30, 12: 45}}
lag_months: {lognormal: {mean_months: 4, sd_months: 2}}
delinquency_pct: [0, 1, 2]
rate_cut_pct: 0.01
index_pct: "1:1, 12:4"
already_delinquent: {default_pct: 50, cure_months: 6}
force: [{test: delinquency, first_payment: 5, last_payment: 6}]
to: call
