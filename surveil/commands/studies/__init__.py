"""The research papers' questions: fees, transfer cost, fair value and hedges."""
