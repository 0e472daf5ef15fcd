"""What a user can choose, in a URL, an API query, flags or Python alike."""
