"""Lets `python -m surveil` stand for the `surveil` command."""

from surveil.cli import main

if __name__ == "__main__":
    main()
