"""One function for each chart, from a core result to a `Chart`."""
