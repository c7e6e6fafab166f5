"""The household model of Capponi, Van Nieuwerburgh and Wu (2025): jobs, savings and houses."""
