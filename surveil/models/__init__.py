"""The collateral models, which project a pool. Ask for one through `registry`."""
