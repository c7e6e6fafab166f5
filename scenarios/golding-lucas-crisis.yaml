# Golding and Lucas (2020), Table 6, first variant.
template: golding-lucas-base
name: golding-lucas-crisis
description: The jump model starting from its highest default rate and lowest recovery, for price.
jump:
  default: {initial_pct: 0.1}
  recovery: {initial_pct: 30}
