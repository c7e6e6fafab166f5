"""The household model of Capponi, Van Nieuwerburgh and Wu (2025): each borrower has a job, savings and a house."""
