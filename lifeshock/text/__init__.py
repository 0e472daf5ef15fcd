"""What results say in words. Each sentence is true for a loss, a gain and an ordinary year."""
