"""The three mean ages at death: over time, and why they differ."""
