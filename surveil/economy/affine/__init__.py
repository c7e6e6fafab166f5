"""The household model's economy, from Capponi, Van Nieuwerburgh and Wu (2025), sections 3.1 to 3.5, 4.1 and 4.3.

Seven monthly variables (the 1-year yield, the slope of the yield curve, the return and the spread of BBB bonds,
layoffs, and the growth of house prices and of income) follow a vector autoregression (VAR): each is a linear function
of last month's, plus a normal shock. The state z is the variables less their means. Prices of risk, which say what
investors charge for bearing each shock, turn this physical economy into a risk-neutral one, in which every bond
yield is linear ("affine") in the state. The coefficients are an `AffineEconomy`. Equations are the paper's.

To use an economy:

    shipped      The coefficients and the state that could have been known in a given month
    dynamics     The law of motion under each measure, and bond prices
    paths        Simulation

To estimate one:

    estimate     The whole procedure, which calls the next three in turn
    observed     The seven variables, from FRED's series
    var          Their VAR
    risk_prices  The short rate and the prices of risk
"""
