"""From a table's layout to tidy rows."""
