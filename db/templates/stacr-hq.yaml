# Fixed-severity STACR notes on loans above 80% LTV: 2014-HQ1 to 2015-HQ2.
template: stacr-dn
losses:
  tiers:
    - {from_pct: 0, severity_pct: 10}
    - {from_pct: 1, severity_pct: 20}
    - {from_pct: 3, severity_pct: 25}
    - {from_pct: 5, severity_pct: 40}
provenance:
  losses.tiers: {assumed: "recalled, with low confidence; no contract seen"}
