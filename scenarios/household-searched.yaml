# Not the paper as written: docs/evidence/capponi.md says how this reading was found, and what it contradicts.
kind: scenario
name: household-searched
description: Households under the reading, found by search, that gives the paper's junior spreads.
model: household
household: {reading: searched}
already_delinquent: {default_pct: 30}
