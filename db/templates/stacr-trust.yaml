# STACR notes issued by a trust, from 2018-DNA2: a failed test locks out scheduled principal too.
template: stacr-debt
principal: {locked_out: all}
provenance:
  principal.locked_out: {assumed: "as in STACR 2026-DNA1; recalled to date from 2018-DNA2"}
