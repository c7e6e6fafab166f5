name: dated
cpr: {dated: {2022-05: 8, 2022-06: 12}, by: payment}
index_pct: {dated: {2022-04-01: 0.5, 2022-09-15: 2.5}}
already_delinquent: {default_pct: 40}
