"""Seeded selections through every front door, with each sentence checked against the figures."""
