"""Deal surveillance and pricing for STACR and CAS credit risk transfer deals.

The public API is `surveil.api`. Every other module is internal and may change.
"""

__version__ = "0.2.0"
