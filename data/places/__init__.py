"""Countries and regions, by any of their names and codes."""
