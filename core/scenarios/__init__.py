"""What a shock would do under stated assumptions."""
