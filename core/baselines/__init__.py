"""What mortality would have been without the shock: the years, and the models fitted to them."""
