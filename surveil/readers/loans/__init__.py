"""Loan-level files: the agencies' layouts, streamed, and users' own tapes. Start at `files`."""
