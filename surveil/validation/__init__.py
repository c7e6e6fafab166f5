"""Published figures, recomputed through the commands. Each source's module has a function `checks`."""
