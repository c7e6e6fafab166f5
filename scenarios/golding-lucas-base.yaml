# Golding and Lucas (2020), Table 4. Default and prepayment rates are monthly.
kind: scenario
name: golding-lucas-base
description: The jump model's base case, for price.
model: jump
lag_months: 24
jump:
  default: {mean_pct: 0.02, reversion: 0.1466, sd_pct: 0.004, lowest_pct: 0, highest_pct: 0.1, jump_pct: 0.1}
  recovery: {mean_pct: 60, reversion: 0.2308, sd_pct: 3, lowest_pct: 30, highest_pct: 90, jump_pct: -30}
  prepayment: {mean_pct: 1.6, reversion: 0.35, sd_pct: 0.5, lowest_pct: 0, highest_pct: 4}
  jumps_per_year: 0.025
  recovery_jump_months: 12
already_delinquent: {default_pct: 30}
