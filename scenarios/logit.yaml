# Assumed: the central path. The shocks around it, and their risk-neutral shift, are CBO's (Working Paper 2022-06).
kind: scenario
name: logit
description: CBO's model around a calm path. House prices grow 3% a year; unemployment and rates stay where they start.
model: logit
economy: {growth_after_pct: 3}
already_delinquent: {default_pct: 30}
