"""Tables over speeds, and searches for the stress at which a deal first suffers."""
