"""The stochastic models, each behind one interface: seeded shocks in, many paths of pool flows out."""
