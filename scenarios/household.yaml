kind: scenario
name: household
description: Households in a simulated economy, which is the default of price.
model: household
already_delinquent: {default_pct: 30}
