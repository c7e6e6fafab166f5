"""Random numbers as pure functions of keys, and the arithmetic to shape them, in forms that vectorise.

A draw is a hash of two 32-bit keys: one for the household on its path, one for the month and the purpose.
There is no generator state, so a draw is the same whatever else is drawn. numba widens small integers and
Python's floats to 64 bits, which would halve the lanes, hence the casts.
"""

from numpy import float32, int32, uint32, uint64

from surveil.core.jit import step
from surveil.models.bounds import clamped

HOUSEHOLD, CASH, HOUSE_MONTH, HOUSE_YEAR, PREPAYMENT, DELAY, HISTORY = range(7)
"""The purposes of draws. `key_for` has room for eight."""
ZERO, ONE = float32(0), float32(1)
CHANCES = 1 << 16
"""`chance` returns whole numbers below this."""


@step
def path_key(seed: int, path: int) -> uint64:
    """Return the root of all of one path's keys."""
    return _mixed(_mixed(uint64(seed)) + uint64(path))


@step
def key_for(root: uint64, purpose: int, number: int) -> uint32:
    """Return the key of a path's household, month or year."""
    return uint32(_mixed(root ^ uint64(8 * number + purpose)) >> uint64(32))


@step
def random_bits(household: uint32, occasion: uint32) -> uint32:
    """Return 32 random bits. The multipliers are those of Wellons's `lowbias32` hash."""
    bits = uint32(uint32(household ^ occasion) * uint32(0x7FEB352D))
    bits = uint32(uint32(bits ^ (bits >> uint32(15))) * uint32(0x846CA68B))
    return uint32(bits ^ (bits >> uint32(16)))


@step
def uniform(bits: uint32) -> float32:
    """Return a uniform draw in [0, 1), from the 24 high bits, which is all that single precision holds."""
    return float32(int32(bits >> uint32(8))) * float32(2.0**-24)


@step
def chance(bits: uint32) -> int32:
    """Return the low half of the bits, which is independent of the `normal` made from the same bits."""
    return int32(bits & uint32(CHANCES - 1))


@step
def normal(bits: uint32) -> float32:
    """Return a standard normal draw, by a rational fit to the inverse distribution function.

    It has unit variance, is within 0.008 of the exact quantile out to 3 deviations, and ends at 4.14.
    """
    # Uniform from -1 to 1. The quantile is odd in it, so the fit is `signed` times a ratio of cubics in `tail`.
    signed = float32(int32(bits)) * float32(2.0**-31)
    tail = ONE - signed * signed
    above = (float32(0.84009166) * tail + float32(1.0465639)) * tail + float32(0.039208775)
    below = (tail + float32(0.51472134)) * tail + float32(0.012793241)
    return signed * (above * tail + float32(3.8872926e-05)) / (below * tail + float32(9.3833752e-06))


@step
def small_exp(power: float32) -> float32:
    """Return the exponential by five terms of its series: within 0.00005 for powers up to 1/3 in size."""
    series = (float32(1 / 24) * power + float32(1 / 6)) * power + float32(1 / 2)
    return (series * power + ONE) * power + ONE


@step
def exp(power: float32) -> float32:
    """Return the exponential, to 0.002% for powers up to 4 in size. Powers beyond 16 count as 16."""
    # A 64th of the power, squared six times. A call of the maths library would stop the loop from vectorising.
    value = small_exp(clamped(power, float32(-16), float32(16)) * float32(1 / 64))
    for _ in range(6):
        value *= value
    return value


@step
def _mixed(state: uint64) -> uint64:
    """SplitMix64 (Steele, Lea and Flood, 2014)."""
    state = state + uint64(0x9E3779B97F4A7C15)
    state = (state ^ (state >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> uint64(27))) * uint64(0x94D049BB133111EB)
    return state ^ (state >> uint64(31))
