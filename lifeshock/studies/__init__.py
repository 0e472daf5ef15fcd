"""A selection on the loaded data: which data answer, and what the core makes of them."""
