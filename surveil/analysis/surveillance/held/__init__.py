"""Makes what is not reported about a deal agree with the factors that a holder gives.

A class's factor is evidence on the whole deal. So the roll's prepayment speed is solved for first (`speed`), which
keeps the pool, the tests and the other classes in step, and only then is the class set to the cent (`classes`).
What the issuer reports is never overruled (`reported`).
"""
