"""What every front door shows: the result, its summary, its tables and its JSON."""
