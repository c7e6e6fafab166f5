# Golding and Lucas (2020), Table 6, second variant.
template: golding-lucas-base
name: golding-lucas-doubled
description: The jump model with the default rate's mean, jump and upper bound doubled, for price.
jump:
  default: {mean_pct: 0.04, jump_pct: 0.2, highest_pct: 0.2}
