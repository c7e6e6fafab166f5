"""Maintainers' scripts, which are not shipped. Run one from the project's root: `python -m tools.NAME`."""
