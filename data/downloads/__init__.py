"""Downloads from the providers."""
