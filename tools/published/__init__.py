"""Published figures beside computed ones, for the tests and for docs/validation.md."""
