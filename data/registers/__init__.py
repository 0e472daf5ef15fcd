"""Registers, with one row for each death: they are counted before anything else sees them."""
