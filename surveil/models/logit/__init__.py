"""The Congressional Budget Office's model of default, prepayment and loss (2022, Tables 4 and 5)."""
