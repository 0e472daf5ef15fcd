"""What is stored or loaded, and which of it answers for a place."""
