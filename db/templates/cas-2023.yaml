# CAS notes from 2023: a failed test locks out scheduled principal too.
template: cas-2021
principal: {locked_out: all}
provenance:
  principal.locked_out: {assumed: as in CAS 2023-R08 and Fannie Mae's investor presentation of 2024}
