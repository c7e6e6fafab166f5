"""The logit model of Falkenheim and Perry (Congressional Budget Office, Working Paper 2022-06), called CBO's here.

Each quarter a loan defaults, prepays or stays. The log odds of the first two against staying, its scores, are sums of
terms in the loan's age, its current LTV, the borrower's credit score, unemployment, the gain from refinancing and more
(equations 2 and 3, Table 4). The share of a defaulted balance that is lost, its severity, is another such sum
(equation 4, Table 5). Along one path of the economy nothing is random: the model gives expected flows.

To project:

    coefficients  The published tables, and the calibrated additions for falling house prices
    own           A scenario's replacements for them
    bins          Sums each loan's fixed terms, and groups like loans
    hazards       Adds the terms that change, and runs the groups off along paths of the economy
    project       Turns a run-off into cents, with the delay from default to loss
    world         Random economies (see `economy.cbo`), for pricing
    entry         The entry in the registry

To fit the coefficients to other loans:

    panel         One row of regressors for each loan and quarter
    multinomial   Maximum likelihood
    fit           Chooses what the data can support, and fits it
"""
