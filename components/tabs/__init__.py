"""One layout for each tab."""
