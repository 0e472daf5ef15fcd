"""One file for each named format."""
