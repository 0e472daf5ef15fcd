"""Calendar years against a baseline: the shock, its band, its verdict and the recovery."""
