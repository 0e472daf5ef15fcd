"""Deaths by day, week, month or quarter: what was expected, and what was lost."""
