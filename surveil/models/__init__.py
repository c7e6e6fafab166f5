"""The collateral models, which say how a pool's loans will pay, prepay and default. Ask for one through `registry`.

interface      What the engine asks of a model
registry       The models by name

assumed        Prepayment and default rates that the scenario states, as in an offering memorandum
jump/          Random rates with rare crises (Golding and Lucas, 2020)
logit/         Rates from a regression on loans and the economy (Congressional Budget Office, 2022)
household/     Simulated borrowers with jobs, savings and houses (Capponi, Van Nieuwerburgh and Wu, 2025)

along_economy  Runs either of the last two along a scenario's economy
backtest       Runs either along the economy that real loans met
bounds         A clamp that their kernels share
"""
