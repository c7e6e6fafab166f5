"""The loans behind a deal, as every collateral model sees them. The models themselves are in `surveil.models`.

pool       What a model starts from (`Loans`) and returns (`Collections`), and level-payment arithmetic
tape       The columns of a loan tape
borrowers  Loans with credit scores, LTVs and the like, from a tape or from a deal's description
vintages   When a loan was made
delays     The wait from a default to its credit event
pipeline   Loans that are already delinquent when a projection starts
"""
