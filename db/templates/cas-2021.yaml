# CAS notes on SOFR, with a five-year call: 2021 and 2022.
template: [cas-2019, sofr]
index: {fallback: null}
calls: {from_payment: 60}
provenance:
  index.name: {documented: Fannie Mae's CAS investor presentations}
  index.fallback: null
