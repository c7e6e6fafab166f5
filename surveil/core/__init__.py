"""What every layer may use: errors, notes, units, dates, compilation and statistics."""
