# Fixed-severity CAS notes on loans above 80% LTV: 2014-C02 to 2015-C03, group 2.
template: cas-fixed-g1
losses:
  tiers:
    - {from_pct: 0, severity_pct: 10}
    - {from_pct: 1, severity_pct: 20}
    - {from_pct: 3, severity_pct: 25}
