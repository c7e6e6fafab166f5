"""Published figures, recomputed through the commands.

Each source's module has a function `checks`. It takes a scratch database that holds the library and a copy of the
user's loaded series, so that the user's own is never written.
"""
