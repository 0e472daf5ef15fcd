"""Deaths by cause: each cause's part of a shock, and what it costs by itself."""
