kind: scenario
name: household
description: Households in a simulated economy, for price.
model: household
already_delinquent: {default_pct: 30}
