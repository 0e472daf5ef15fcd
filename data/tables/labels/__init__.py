"""What one cell says: an age, a sex, a time, a place, a number or a role."""
